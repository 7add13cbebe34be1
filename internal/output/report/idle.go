package report

import (
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
)

// An Audit looks for the settings of a design that change nothing.
type Audit struct {
	Filename  string
	Source    []byte
	Overrides []string
	// Cores includes the settings that only the cores can show, which takes building them.
	Cores bool
	// OnlyOverrides leaves out the file's own settings.
	OnlyOverrides bool
}

// A suspect is an attribute that can be idle. The rest always reach a port, a
// code or the report, or are refused.
type suspect struct {
	path       string
	needsCores bool
	// why returns the reason that it is idle, or "" if it is not or has its default.
	why func(trial) string
}

var suspects = []suspect{
	{path: "arithmetic.rounding", why: idleRounding},
	{path: "arithmetic.coefficient_bits", why: idleCoefficientBits},
	{path: "output.overflow", why: func(t trial) string {
		return reason(t.design.Output.Wrap && t.design.Output.Bits == 0, "Without output.bits, each subband is as wide as its worst case.")
	}},
	{path: "output.overflow", needsCores: true, why: func(t trial) string {
		return reason(t.design.Output.Wrap && t.design.Output.Bits > 0 && t.sameCores(), "No value can overflow output.bits.")
	}},
	{path: "output.normalize", why: func(t trial) string {
		return reason(t.design.Output.Normalize && t.sameCodes(), "The filters already have unit norm, as nearly as a coefficient can state.")
	}},
	{path: "tree.split", why: func(t trial) string {
		return reason(t.design.Tree.All && t.design.Tree.Levels == 1, "One level splits no band again; tree.levels sets more.")
	}},
	{path: "tree.prefilter", why: func(t trial) string {
		if t.bank.IsImage() {
			return "A picture takes no prefilter."
		}
		return reason(t.design.Tree.Prefilter != nil && t.design.Tree.Levels == 1, "Only a tree takes a prefilter; tree.levels makes one.")
	}},
	{path: "image.boundary", why: func(t trial) string {
		return reason(t.design.Frames.Boundary == ir.Periodic && t.bank.Analysis.Memory() == 0, "A block transform never reaches past an edge.")
	}},
	{path: "image.order", why: func(t trial) string {
		return reason(t.design.Frames.RowsFirst && t.design.Tree.Levels == 0, "No level filters the columns; tree.levels sets how many do.")
	}},
	{path: "hardware.tlast", why: func(t trial) string {
		return reason(t.bank.Frames != nil, "Cores for frames and pictures always have tlast.")
	}},
	{path: "hardware.multipliers", needsCores: true, why: idleMultipliers},
	{path: "hardware.adders_per_stage", needsCores: true, why: func(t trial) string {
		return reason(t.bank.Hardware.AddersPerStage != 1 && t.sameCores(),
			"The cores are the same as with 1: they are sequencers, take their coefficients from tables, or have too few adders in a row.")
	}},
	{path: "hardware.target", needsCores: true, why: func(t trial) string {
		target := t.bank.Hardware.Target
		return reason(target != "" && target != ir.Generic && t.sameCores(), `These cores have nothing to tune, and are the same as for "generic".`)
	}},
}

func reason(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}

// IdleSettings returns a warning for each setting that has no effect. bank is
// the design, lowered.
func (a Audit) IdleSettings(bank *ir.Bank) (warnings []string) {
	if a.OnlyOverrides && len(a.Overrides) == 0 {
		return nil
	}
	design, err := spec.Parse(a.Filename, a.Source, a.Overrides)
	if err != nil {
		return nil
	}
	warn := func(path, why string) { warnings = append(warnings, design.Warning(path, path+" has no effect", why)) }
	built := newVariant(bank)
	for _, s := range suspects {
		if !design.Sets(s.path) || s.needsCores && !a.Cores || a.OnlyOverrides && !design.Overrides(s.path) {
			continue
		}
		if why := s.why(trial{a, built, design, s.path}); why != "" {
			warn(s.path, why)
		}
	}
	for _, path := range design.UnreadOverrides() {
		warn(path, "Nothing in the design reads it.")
	}
	return warnings
}

// SignedPixels warns of cores that take signed pixels, unless the design says which they are.
// A camera's bytes would fit their port, and give wrong coefficients.
func (a Audit) SignedPixels(bank *ir.Bank) []string {
	if !bank.IsImage() || !bank.Picture().Pixel.Signed {
		return nil
	}
	design, err := spec.Parse(a.Filename, a.Source, a.Overrides)
	if err != nil || design.Sets("input.signed") {
		return nil
	}
	return []string{design.Warning("image.width", "The cores expect signed pixels",
		"Unsigned ones, as a camera gives, would transform wrongly. For those, set input.level_shift = true. To keep signed pixels, set input.signed = true.")}
}

func idleRounding(t trial) string {
	if a := t.design.Arithmetic; a.Style == spec.RoundSum && a.Rounding == ir.HalfUp ||
		slices.ContainsFunc(graphsOf(t.bank), func(g *ir.Graph) bool { return slices.ContainsFunc(g.Ops, halvesUnbiased) }) {
		return ""
	}
	if slices.ContainsFunc(t.design.Steps, func(s ladder.Step) bool { return s.Rounding != "" }) {
		return reason(t.sameCodes(), "Every step that rounds has a rounding of its own.")
	}
	used := roundings(t.bank)
	if slices.ContainsFunc(used, func(r ir.Rounding) bool { return r != ir.HalfUp }) {
		return ""
	}
	switch other := t.without(); {
	case other == nil:
		return ""
	case len(used) == 0 && len(roundings(other.bank)) == 0:
		return "No step of this bank rounds."
	default:
		return reason(codesOf(t.bank) == codesOf(other.bank), `Every step of this bank rounds as it does under "half_up".`)
	}
}

func halvesUnbiased(op ir.Op) bool {
	return op.Unbiased && (op.Kind == ir.Unbutterfly || roundingThatCounts(op) == ir.HalfOdd)
}

// roundings returns those that count, on the written sides of a bank.
func roundings(bank *ir.Bank) (used []ir.Rounding) {
	forward, _ := bank.Sides()
	written := []*ir.Graph{bank.Graph(forward)}
	if bank.NoInverse {
		written = graphsOf(bank)
	}
	for _, g := range append(pictureGraphs(bank), written...) {
		for _, op := range operations(g) {
			if r := roundingThatCounts(op); r != "" {
				used = append(used, r)
			}
		}
	}
	return used
}

// operations returns those of a graph, or of its kernels with each row of their tables.
func operations(g *ir.Graph) (ops []ir.Op) {
	if g.Stages == nil {
		return g.Ops
	}
	for _, k := range g.Stages.Kernels() {
		for row := range max(len(k.Table), 1) {
			ops = append(ops, k.GraphOfRow(row).Ops...)
		}
	}
	return ops
}

// idleCoefficientBits lets a file state the bits that its coefficients fill, as
// those from fbhdl design do.
func idleCoefficientBits(t trial) string {
	bits := t.design.Arithmetic.CoefficientBits
	if bits == nil || t.design.Chain != nil {
		return ""
	}
	fills := func(s ladder.Step) bool {
		return slices.ContainsFunc(s.Taps, func(tap ladder.Tap) bool { return tap.Coefficient.Rat().Denom().BitLen() > *bits })
	}
	if !t.design.Overrides(t.path) && slices.ContainsFunc(t.design.Steps, fills) {
		return ""
	}
	return reason(t.sameCodes(), "Every coefficient is already exact in that many bits.")
}

func idleMultipliers(t trial) string {
	if !t.bank.Hardware.DSP {
		return ""
	}
	for _, side := range t.bank.Present() {
		if core := t.core(side); core == nil || core.Netlist.Multipliers() > 0 {
			return ""
		}
	}
	if block := t.bank.Analysis.Channels(); t.bank.Frames == nil && t.bank.Modulation == nil && t.bank.Hardware.Rate.For(block).Samples*t.bank.Parts() < block {
		return "At this hardware.samples_per_clock the cores are digit-serial, and have no multipliers. A pipeline or a sequencer can."
	}
	return "No constant of this bank needs a multiplier."
}
