package spec

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
)

// attribute is one setting of a bank. A block exists because a path names it.
type attribute struct {
	path     string
	read     func(*Design, arg)
	isString bool     // --set takes its value as typed
	example  string   // of a value, if the attribute is required
	words    []string // every value, if they are few
}

// oneOf is an attribute whose value is among some choices.
func oneOf[T ~string](path string, set func(*Design, T), choices ...T) attribute {
	return attribute{
		path: path, isString: true, words: lists.Map(choices, func(c T) string { return string(c) }),
		read: func(d *Design, a arg) { set(d, choice(a, choices...)) },
	}
}

func toggle(path string, set func(*Design, bool)) attribute {
	return attribute{path: path, words: []string{"true", "false"}, read: func(d *Design, a arg) { set(d, a.bool()) }}
}

// needing is the attribute as one that means nothing without another.
func (attr attribute) needing(path string) attribute {
	read := attr.read
	attr.read = func(d *Design, a arg) {
		a.needs(path)
		read(d, a)
	}
	return attr
}

// attributes are read in this order, so each may consult those above it.
func attributes() []attribute {
	return []attribute{
		{path: "description", isString: true, read: func(d *Design, a arg) { d.Description = a.string() }},
		{path: "channels", example: "2", read: func(d *Design, a arg) { d.Channels = readChannels(a) }},
		{path: "hop", read: readHop},
		{path: "spare_lanes", read: func(d *Design, a arg) { d.Spare = a.between(0, maxChannels) }},
		{path: "multiplicity", read: readMultiplicity},
		{path: "stopband_edge", read: readStopbandEdge},
		oneOf("role", func(d *Design, role string) { d.Transmultiplexer = role != "subband" }, "subband", "transmultiplexer"),

		{path: "input.bits", read: readInputBits},
		toggle("input.signed", func(d *Design, on bool) { d.Input.Signed = on }),
		toggle("input.complex", func(d *Design, on bool) { d.Input.Complex = on }),
		{path: "input.level_shift", words: []string{"true", "false"}, read: readLevelShift},

		oneOf("arithmetic.rounding", func(d *Design, r ir.Rounding) { d.Arithmetic = d.Arithmetic.With(string(r)) }, roundings...),
		{path: "arithmetic.fraction_bits", read: func(d *Design, a arg) { d.Arithmetic.FractionBits = a.between(0, 64) }},
		{path: "arithmetic.coefficient_bits", read: func(d *Design, a arg) { d.Arithmetic.CoefficientBits = new(a.between(0, 128)) }},

		{path: "output.bits", read: func(d *Design, a arg) { d.Output.Bits = a.between(2, 256) }},
		{path: "output.fraction_bits", read: func(d *Design, a arg) {
			a.needs("output.bits")
			d.Output.FractionBits = new(a.between(-256, 256))
		}},
		oneOf("output.overflow", func(d *Design, overflow string) { d.Output.Wrap = overflow == "wrap" }, "saturate", "wrap"),
		toggle("output.normalize", func(d *Design, on bool) { d.Output.Normalize = on }),

		toggle("hardware.backpressure", func(d *Design, on bool) { d.Hardware.Backpressure = on }),
		{path: "hardware.adders_per_stage", read: func(d *Design, a arg) { d.Hardware.AddersPerStage = a.between(0, 1<<20) }},
		oneOf("hardware.reset", func(d *Design, reset ir.Reset) { d.Hardware.Reset = reset }, ir.Sync, ir.Async, ir.SyncLow, ir.AsyncLow),
		toggle("hardware.tlast", func(d *Design, on bool) { d.Hardware.TLast = on }),
		{path: "hardware.streams", read: func(d *Design, a arg) { d.Hardware.Streams = a.between(1, maxStreams) }},
		oneOf("hardware.multipliers", func(d *Design, kind string) { d.Hardware.DSP = kind == "dsp" }, "shift_add", "dsp"),
		oneOf("hardware.target", func(d *Design, target ir.Target) { d.Hardware.Target = target },
			ir.Generic, ir.ICE40, ir.ECP5, ir.Xilinx, ir.OSU018),
		{path: "hardware.user_bits", read: func(d *Design, a arg) { d.Hardware.UserBits = a.between(0, 1024) }},

		attribute{path: "square.side", read: readSquareSide}.needing("output.bits"),
		attribute{path: "square.gain", read: readSquareGain}.needing("square.side"),
		attribute{path: "square.fraction_bits", read: func(d *Design, a arg) { d.Square.FractionBits = new(a.between(0, 64)) }}.needing("square.side"),

		{path: "steps", example: "[lift(1, 0, -1)]", read: readBankSteps},
		{path: "synthesis", read: readSynthesis},

		{path: "image.height", read: readHeight},
		{path: "image.width", read: readWidth},
		boundary("image.boundary").needing("image.width"),
		boundary("frame.boundary"),
		oneOf("image.order", func(d *Design, order string) { d.Frames.RowsFirst = order == "rows_first" }, "columns_first", "rows_first").needing("image.width"),
		attribute{path: "image.row_steps", read: func(d *Design, a arg) { d.Frames.RowSteps = new(readSteps(d, a, d.Channels)) }}.needing("image.width"),
		toggle("image.pad", func(d *Design, on bool) { d.Frames.Pad = on }).needing("image.width"),
		attribute{path: "image.components", read: func(d *Design, a arg) { d.Frames.Components = a.between(1, maxComponents) }}.needing("image.width"),
		oneOf("image.color_transform", setColor, noColor, ir.RCT, ir.YCoCgR).needing("image.width"),
		toggle("image.resizable", func(d *Design, on bool) { d.Frames.Resizable = on }).needing("image.width"),
		oneOf("image.sequence", func(d *Design, s string) {
			d.Hardware.CoarseFirst, d.Hardware.StatesSequence = s == "coarse_first", true
		}, "as_ready", "coarse_first").needing("image.width"),

		oneOf("tree.split", func(d *Design, split string) { d.Tree.All = split == "all" }, "lowpass", "all"),
		{path: "tree.row_levels", read: func(d *Design, a arg) { d.Frames.RowLevels = ofPictures(a, maxLevels) }},
		{path: "tree.shift", read: func(d *Design, a arg) { d.Frames.Shift = ofPictures(a, maxShift) }},
		{path: "tree.levels", read: readLevels},
		{path: "hardware.samples_per_clock", read: readRate},
		{path: "tree.prefilter", read: func(d *Design, a arg) { d.Tree.Prefilter = new(readSteps(d, a, d.Multiplicity)) }},
	}
}

func defaults() *Design {
	return &Design{
		Multiplicity: 1,
		Tree:         Tree{Levels: 1},
		Input:        Input{Bits: 8, Signed: true},
		Arithmetic:   Arithmetic{Rounding: ir.HalfUp},
		Hardware:     ir.Hardware{Backpressure: true, AddersPerStage: 1, Reset: ir.Sync},
	}
}

func readStopbandEdge(d *Design, a arg) {
	d.StopbandEdge = a.number().Float()
	widest := float64(d.Channels) - 0.5
	a.must(d.StopbandEdge >= 0.5 && (d.StopbandEdge <= widest || d.Channels == 0),
		fmt.Sprintf("from 0.5 to %g, in bands off a filter's centre", widest))
}

func readInputBits(d *Design, a arg) {
	width := func(a arg) int { return a.between(1, 64) }
	if _, isList := a.value.(list); !isList {
		d.Input.Bits = width(a)
		return
	}
	if !d.Transmultiplexer {
		a.fail("Invalid input.bits", `The samples of one signal have one width. Give one number, or set role = "transmultiplexer".`)
	}
	if a.e.given("input.level_shift") && a.e.resolve("input.level_shift", a.at) == boolean(true) {
		a.fail("Invalid input.bits", "A level shift needs one width for every symbol. Give one number, or remove input.level_shift.")
	}
	d.SymbolBits = each(a, width)
}

// given reports whether the design sets an attribute, validly or not.
func (e *evaluator) given(path string) bool {
	b := e.bindings[path]
	return b != nil && e.resolve(path, b.at) != null{}
}

// needs reports an attribute that means nothing without another.
func (a arg) needs(path string) {
	if !a.e.given(path) {
		a.e.report(a.at, "Missing "+path, "%s needs %s. Set that too, or remove this.", a.role, path)
	}
}

func attributePaths() []string {
	return lists.Map(attributes(), func(a attribute) string { return a.path })
}

// Words returns the values that a path takes, if they are few.
func Words(path string) []string { return attributeAt(path).words }

// attributeAt returns the zero attribute for an unknown path.
func attributeAt(path string) attribute {
	if i := slices.Index(attributePaths(), path); i >= 0 {
		return attributes()[i]
	}
	return attribute{}
}

func pathsEndingIn(name string) []string {
	return slices.DeleteFunc(attributePaths(), func(path string) bool { return !strings.HasSuffix("."+path, "."+name) })
}

func blockNames() (names []string) {
	for _, path := range attributePaths() {
		if block, _, ok := strings.Cut(path, "."); ok && !slices.Contains(names, block) {
			names = append(names, block)
		}
	}
	return names
}
