package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/design/linearphase"
	"github.com/fbhdl/fbhdl/internal/design/reallattice"
	"github.com/fbhdl/fbhdl/internal/design/wavelet"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/lowering"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	maxEffort = 1e4
	maxWeight = 1e4
	maxRho    = 0.9999
	maxGain   = 200
)

type linearPhaseCommand struct {
	output    searchOutput
	problem   linearphase.Problem
	taps      []int
	levels    int
	vanishing []int
	rho       float64
	train     string
	input     inputFlags
	bits      int
	minimize  string
	side      string

	// The samples of train, once read, and what to call them.
	trained   []float64
	trainName string
}

func newDesignLinearPhase() *cobra.Command {
	var c linearPhaseCommand
	cmd := &cobra.Command{
		Use:   "linear-phase",
		Short: "Design a block or lapped transform, or a wavelet, for coding gain within a budget",
		Long: `Design a bank of symmetric and antisymmetric filters for the most coding gain.

With --adders, search the ladders of shifts and adds that fit the budget. Without
it, optimise real coefficients and round them. With --gain, find the cheapest bank
that reaches it. The same seed and effort give the same file on any number of cores.`,
		Example: `  fbhdl design linear-phase --channels 8 --taps 8 --adders 28 -o bank.hcl
  fbhdl design linear-phase --channels 8 --taps 16 --adders 56 --frontier -o bank.hcl
  fbhdl design linear-phase --channels 8 --taps 8 --minimize area --gain 8.8 --both -o bank.hcl
  fbhdl design linear-phase --channels 2 --taps 9,7 --levels 5 --adders 13 -o bank.hcl
  fbhdl design linear-phase --channels 4 --taps 8 --vanishing 2,1 -o bank.hcl
  fbhdl design linear-phase --channels 8 --taps 16 --train samples.csv -o bank.hcl`,
		Args:    operands(),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	p, flags := &c.problem, cmd.Flags()
	flags.IntVar(&p.Channels, "channels", 0, "the number of channels, `M`, even")
	flags.IntSliceVar(&c.taps, "taps", nil, "the filters' length `L`, a multiple of M; for a wavelet, the lowpass's and the highpass's, as in 9,7")
	flags.IntVar(&c.levels, "levels", 1, "for two channels, aim at the gain of a tree of `N` levels")
	flags.IntVar(&p.Adders, "adders", 0, "spend at most `N` adders a block in the analysis core (default: no budget)")
	flags.IntVar(&p.Depth, "depth", 0, "put at most `D` adders on any path")
	flags.BoolVar(&p.Both, "both", false, "hold the synthesis core to the budget too")
	flags.StringVar(&c.minimize, "minimize", "adders", "the `COST` to keep low: adders, or area (estimated cells times clock period)")
	flags.Float64Var(&p.Gain, "gain", 0, "find the cheapest bank with a coding gain of `G` dB")
	flags.StringVar(&c.side, "side", string(ir.Analysis), "with --minimize area, the `SIDE` whose area counts")
	flags.IntVar(&p.Type, "type", 0, "the lattice's `TYPE`: 1 overlaps after the block transform, 2 before (default: try both)")
	flags.IntSliceVar(&c.vanishing, "vanishing", []int{1, 0}, "the zeros at DC, `A,S`, of each analysis and each synthesis highpass filter")
	flags.Lookup("vanishing").DefValue = "1,0"
	flags.Float64Var(&c.rho, "rho", measure.Correlation, "design for an AR(1) source with correlation `R`")
	flags.StringVar(&c.train, "train", "", "design for the samples in `FILE` (- for standard input)")
	c.input.addSignalTo(cmd)
	flags.Float64Var(&p.StopbandWeight, "stopband-weight", 0, "give up `W` dB of coding gain for each unit of stopband energy (default 0.5 for a lapped bank with --adders, else 0)")
	flags.Float64Var(&p.NoiseWeight, "noise-weight", linearphase.UsualNoiseWeight, "with --minimize area, count a squared LSB of rounding noise as `W` dB")
	flags.IntVar(&c.bits, "coefficient-bits", 0, "without --adders, round to `B` fraction bits (default: lose under 0.005 dB)")
	flags.BoolVar(&p.Frontier, "frontier", false, "also write the best bank for each number of adders, a table and a plot")
	flags.Uint64Var(&p.Seed, "seed", 1, "the seed `S` of the search")
	flags.Float64Var(&p.Effort, "effort", 1, "search `E` times as long")
	c.output.addTo(cmd)
	return cmd
}

func (c *linearPhaseCommand) check(cmd *cobra.Command, _ []string) error {
	p, given := &c.problem, cmd.Flags().Changed
	for _, name := range []string{"depth", "both", "frontier", "minimize"} {
		if given(name) && !given("adders") && !given("gain") {
			return fmt.Errorf("--%s needs a budget: give --adders or --gain", name)
		}
	}
	if err := errors.Join(checkChoices("minimize", []string{"adders", "area"}, c.minimize), checkChoices("side", bothSides(), c.side)); err != nil {
		return err
	}
	p.Area, p.SynthesisOnly = c.minimize == "area", c.side == string(ir.Synthesis)
	switch {
	case !given("channels") && len(c.taps) != 2:
		return errors.New("missing --channels")
	case len(c.taps) > 2:
		return errors.New("--taps takes one length, or two for a wavelet, as in 9,7")
	case len(c.taps) == 0:
		return errors.New("missing --taps; give as many as --channels for a block transform, or twice as many for a lapped one")
	case given("adders") && p.Adders < 1, given("depth") && p.Depth < 1:
		return errors.New("--adders and --depth must be positive")
	case given("gain") && !(p.Gain > 0 && p.Gain <= maxGain):
		return fmt.Errorf("--gain must be above 0 and at most %v dB", maxGain)
	case given("side") && (!p.Area || p.Both):
		return errors.New("--side chooses one core for --minimize area; for the two, give --both alone")
	case given("noise-weight") && (!p.Area || !(p.NoiseWeight >= 0 && p.NoiseWeight <= maxWeight)):
		return fmt.Errorf("--noise-weight needs --minimize area, and a number from 0 to %v", maxWeight)
	case p.Area && p.Frontier:
		return errors.New("--frontier is one of adders; leave it out, or --minimize area")
	case given("type") && p.Type != 1 && p.Type != 2:
		return errors.New("--type must be 1 or 2")
	case len(c.vanishing) != 2:
		return errors.New("--vanishing takes two counts, for analysis and synthesis, as in 2,1")
	case given("rho") && given("train"):
		return errors.New("--rho and --train each name the source; give one")
	case given("train") && c.train == "":
		return errors.New("--train needs a file's name")
	case !(math.Abs(c.rho) <= maxRho):
		return fmt.Errorf("--rho must be from -%v to %[1]v", maxRho)
	case !(p.StopbandWeight >= 0 && p.StopbandWeight <= maxWeight):
		return fmt.Errorf("--stopband-weight must be from 0 to %v", maxWeight)
	case !(p.Effort > 0 && p.Effort <= maxEffort):
		return fmt.Errorf("--effort must be above 0 and at most %v", maxEffort)
	case given("coefficient-bits") && p.Budgeted():
		return errors.New("a search with --adders or --gain chooses its own coefficients; leave out --coefficient-bits")
	case given("coefficient-bits") && (c.bits < 1 || c.bits > reallattice.MaxBits):
		return fmt.Errorf("--coefficient-bits must be from 1 to %d", reallattice.MaxBits)
	case p.Frontier && (c.output.path == stdio || strings.HasPrefix(c.output.path, "/dev/")):
		return errors.New("--frontier writes its files beside the design: give -o FILE.hcl")
	}
	if p.Vanishing, p.Taps = [2]int(c.vanishing), c.taps[0]; !given("channels") {
		p.Channels = 2
	}
	if c.needsWavelet(cmd) {
		return cmp.Or(c.checkWavelet(cmd), c.wavelet().Check(), c.output.check(cmd, "linear_phase_bank", c.train))
	}
	if p.Channels > 2 && p.Channels%2 != 0 {
		return fmt.Errorf("--channels must be even for a linear-phase lattice. For %d channels, without linear phase, run\n"+
			"  fbhdl design biorthogonal --channels %[1]d --taps %d", p.Channels, p.Taps)
	}
	if !given("stopband-weight") && !given("train") {
		p.StopbandWeight = p.UsualStopbandWeight()
	}
	if err := reallattice.CheckSize(*p); err != nil {
		return err
	}
	if p.Frontier {
		if err := checkOutput(c.frontierPath(".csv"), c.train); err != nil {
			return fmt.Errorf("--frontier: %w", err)
		}
	}
	return c.output.check(cmd, "linear_phase_bank", c.train)
}

func (c *linearPhaseCommand) run(cmd *cobra.Command, _ []string) error {
	if c.needsWavelet(cmd) {
		return c.designWavelet(cmd)
	}
	err := c.designLattice(cmd)
	// The lattice comes first so that a command finds what it always did.
	if errors.As(err, new(noLattice)) && cmd.Context().Err() == nil && c.checkWavelet(cmd) == nil && c.taps[0] <= wavelet.MaxTaps {
		return c.designWavelet(cmd)
	}
	return err
}

// noLattice says that no lattice was found, where a wavelet may be.
type noLattice struct{ error }

func (e noLattice) Unwrap() error { return e.error }

func (c *linearPhaseCommand) designLattice(cmd *cobra.Command) (err error) {
	p := &c.problem
	if err := reallattice.Check(*p); err != nil {
		return noLattice{err}
	}
	if p.Autocorrelation, err = c.autocorrelation(cmd, p.Taps); err != nil {
		return err
	}
	if !p.Budgeted() {
		return c.optimise(cmd)
	}
	return c.anneal(cmd)
}

func (c *linearPhaseCommand) autocorrelation(cmd *cobra.Command, lags int) (r []float64, err error) {
	if c.train == "" {
		return measure.AR1(c.rho, lags), nil
	}
	if c.trained == nil {
		if err := readInput(cmd, c.train, func(name string, in io.Reader) error {
			c.trainName = name
			c.trained, err = samples.ReadValues(name, in, c.problem.Channels, c.input.options(cmd))
			return err
		}); err != nil {
			return nil, err
		}
	}
	if r, err = measure.Autocorrelation(c.trained, lags); err != nil {
		return nil, fmt.Errorf("%s: %w", c.trainName, err)
	}
	return r, nil
}

func (c *linearPhaseCommand) optimise(cmd *cobra.Command) error {
	progress := newProgressLine(cmd)
	result, err := reallattice.Run(cmd.Context(), c.problem, c.bits, func(done, gain float64) {
		if math.IsNaN(gain) {
			progress.show("%3.0f%%  no bank yet", 100*done)
		} else {
			progress.show("%3.0f%%  best so far %.3f dB", 100*done, gain)
		}
	})
	progress.clear()
	if result == nil {
		return noLattice{err}
	}
	bank, err := c.build(linearphase.Found{Lattice: result.Lattice})
	if err != nil {
		return err
	}
	rounding := fmt.Sprintf("rounding      to %d fraction bits, from %.3f dB", result.Bits, result.RealGain)
	return c.output.write(cmd, bank.file, append(c.figures(bank), rounding)...)
}

func (c *linearPhaseCommand) anneal(cmd *cobra.Command) error {
	p := c.problem
	if err := p.Check(); err != nil {
		return noLattice{err}
	}
	progress := newProgressLine(cmd)
	best, front, err := linearphase.Run(cmd.Context(), p, func(done float64, best linearphase.Found) {
		if best.Adders == 0 {
			progress.show("%3.0f%%  no bank yet", 100*done)
		} else {
			progress.show("%3.0f%%  best so far %.3f dB, %d adders, depth %d", 100*done, best.Gain, best.Adders, best.Depth)
		}
	})
	progress.clear()
	if err != nil && cmd.Context().Err() == nil && (p.Vanishing[0] > 1 || p.Vanishing[1] > 0) {
		err = fmt.Errorf("%w\nWithout a budget, the coefficients for --vanishing %d,%d are solved for, and you see what they cost", err, p.Vanishing[0], p.Vanishing[1])
	}
	if err != nil && (cmd.Context().Err() == nil || best.Adders == 0) {
		return noLattice{err}
	}
	bank, err := c.build(best)
	if err != nil {
		return err
	}
	figures := c.figures(bank)
	for side, e := range best.Estimates {
		if e.Cells > 0 {
			figures = append(figures, fmt.Sprintf("estimate      %s in %.0f iCE40 cells at %.0f MHz", bothSides()[side], e.Cells, 1000/e.PeriodNS))
		}
	}
	var frontErr error
	if p.Frontier {
		var written []string
		written, frontErr = c.writeFrontier(cmd, front)
		for _, path := range written {
			figures = append(figures, "wrote "+path)
		}
	}
	return errors.Join(c.output.write(cmd, bank.file, figures...), frontErr)
}

// builtBank is a design file, and the figures of the cores that it gives.
type builtBank struct {
	file designfile.File
	*report.Report
	gain float64 // for the source that it was designed for
}

func (c *linearPhaseCommand) build(found linearphase.Found) (builtBank, error) {
	file := found.File(c.output.name)
	file.Description = fmt.Sprintf("A linear-phase bank of %d channels and %d taps", c.problem.Channels, c.problem.Taps)
	b, err := c.measure(file)
	if err != nil {
		return b, err
	}
	b.gain = measure.CodingGainFor(c.problem.Autocorrelation, b.Analysis.Filters, b.Synthesis.Filters)
	b.file.Header = []string{fmt.Sprintf("Coding gain %.3f dB for %s.", b.gain, c.sourceName())}
	return b, nil
}

func (c *linearPhaseCommand) measure(file designfile.File) (builtBank, error) {
	bank, err := lowering.BankOf(file)
	if err != nil {
		return builtBank{}, fmt.Errorf("the bank that was found does not build; try another --seed or --type: %w", err)
	}
	r, err := report.Build(bank)
	return builtBank{file: file, Report: r}, err
}

func (c *linearPhaseCommand) sourceName() string {
	if c.train != "" {
		return "the training samples"
	}
	return fmt.Sprintf("AR(1) with ρ = %v", c.rho)
}

// standardSource reports whether the source is that of published figures.
func (c *linearPhaseCommand) standardSource() bool {
	return c.train == "" && c.rho == measure.Correlation
}

func (c *linearPhaseCommand) figures(b builtBank) []string {
	gain := fmt.Sprintf("coding gain   %.3f dB for %s", b.gain, c.sourceName())
	if !c.standardSource() {
		gain += fmt.Sprintf("; %.3f dB for ρ = %v", b.CodingGainDB, measure.Correlation)
	}
	return []string{
		gain,
		fmt.Sprintf("analysis      %d adders, depth %d", b.Analysis.Adders, b.Analysis.Depth),
		fmt.Sprintf("synthesis     %d adders, depth %d", b.Synthesis.Adders, b.Synthesis.Depth),
		fmt.Sprintf("stopband      %.2f dB", b.StopbandDB),
		"DC leakage    " + b.Analysis.DCLeakage(),
	}
}
