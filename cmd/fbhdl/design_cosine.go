package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/design/cosine"
	"github.com/fbhdl/fbhdl/internal/design/prototype"
)

type cosineCommand struct {
	input      inputFlags
	output     searchOutput
	request    cosine.Request
	norm, from string
	weights    []string
	transform  string
}

func newDesignCosine() *cobra.Command {
	var c cosineCommand
	cmd := &cobra.Command{
		Use:   "cosine",
		Short: "Design a cosine-modulated bank: many sharp channels from one prototype",
		Long: `Design a prototype that reconstructs, factor it into lifts, and tune the quantised
coefficients for the attenuation of the worst filter and for few adders.

Give --channels, and one of --taps, --attenuation and --from. Alone, --from keeps
your prototype, moved no further than it takes to reconstruct. With --norm,
--edge, --weights or --regularity, it is the start of a search.`,
		Example: `  fbhdl design cosine --channels 8 --taps 64 -o bank.hcl
  fbhdl design cosine --channels 16 --attenuation 60 -o bank.hcl
  fbhdl design cosine --channels 4 --taps 40 --delay 23 --regularity 1 -o bank.hcl
  fbhdl design cosine --channels 1024 --taps 8192 --transform fft -o bank.hcl
  fbhdl design cosine --channels 8 --from window.csv -o bank.hcl`,
		Args:    operands(),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	r, flags := &c.request, cmd.Flags()
	flags.IntVar(&r.Channels, "channels", 0, "the number of channels, `M`")
	flags.IntVar(&r.Taps, "taps", 0, "the prototype's length, `N`")
	flags.IntVar(&r.Delay, "delay", 0, "the system delay `D`, in samples (default: N-1, an orthogonal bank)")
	flags.IntVar(&r.Regularity, "regularity", 0, "give every highpass filter `K` vanishing moments")
	flags.Float64Var(&r.Edge, "edge", 1, "the stopband starts `E`·π/M off a filter's centre")
	flags.StringVar(&c.norm, "norm", prototype.Minimax.String(), "the `NORM` of the prototype's stopband: minimax or least-squares")
	flags.StringSliceVar(&c.weights, "weights", nil, "weigh the stopband: `F:DB` asks for DB more attenuation from F·π/M on, as in 2:10,4:20")
	flags.StringVar(&c.from, "from", "", "take the taps in the file `PROTOTYPE` (- for standard input)")
	c.input.addTo(cmd, tapFormats)
	flags.StringVar(&c.transform, "transform", "ladder", "the `FORM` of the bank: ladder, or fft for regular stages at a sample a clock, with up to 4096 channels")
	flags.BoolVar(&r.Project, "project", false, "only move --from to the nearest prototype that reconstructs")
	flags.Float64Var(&r.Attenuation, "attenuation", 0, "choose the length and the bits so that the integer core keeps `DB`")
	flags.Float64Var(&r.Adders, "adders", 0, "spend at most `A` adders a sample")
	flags.IntVar(&r.Bits, "coefficient-bits", 0, "give coefficients `B` fraction bits (default: to suit the attenuation)")
	flags.IntVar(&r.InputBits, "input-bits", 16, "the `BITS` of a sample")
	c.output.addTo(cmd)
	return cmd
}

func (c *cosineCommand) check(cmd *cobra.Command, _ []string) error {
	r, given := &c.request, cmd.Flags().Changed
	switch {
	case !given("channels"):
		return errors.New("missing --channels")
	case !given("taps") && !given("attenuation") && !given("from"):
		return errors.New("missing the length: give --taps, --attenuation or --from")
	case given("from") && c.from == "":
		return errors.New("--from needs a file's name")
	case r.Project && !given("from"):
		return errors.New("--project needs a prototype: give --from")
	case r.Project && (given("norm") || given("weights") || r.Regularity != 0):
		return errors.New("--project does not search, so it cannot meet --norm, --weights or --regularity; leave it out to search from the prototype")
	case given("taps") && r.Taps < 1, given("delay") && r.Delay < 1:
		return errors.New("--taps and --delay must be positive")
	case given("coefficient-bits") && (r.Bits < 1 || r.Bits > cosine.MaxBits):
		return fmt.Errorf("--coefficient-bits must be from 1 to %d", cosine.MaxBits)
	case given("attenuation") && !(r.Attenuation > 0 && r.Attenuation <= cosine.MaxAttenuation):
		return fmt.Errorf("--attenuation must be above 0 and at most %d dB", cosine.MaxAttenuation)
	case given("adders") && !(r.Adders >= 1 && r.Adders <= 1e6):
		return errors.New("--adders must be from 1 to a million")
	case r.InputBits < 1 || r.InputBits > 64:
		return errors.New("--input-bits must be from 1 to 64")
	}
	if err := checkChoices("transform", []string{"ladder", "fft"}, c.transform); err != nil {
		return err
	}
	r.FFT = c.transform == "fft"
	norms := []string{prototype.Minimax: prototype.Minimax.String(), prototype.LeastSquares: prototype.LeastSquares.String()}
	if err := checkChoices("norm", norms, c.norm); err != nil {
		return err
	}
	r.Norm = prototype.Norm(slices.Index(norms, c.norm))
	if given("weights") && len(c.weights) == 0 {
		c.weights = []string{""}
	}
	for _, text := range c.weights {
		from, extra, _ := strings.Cut(text, ":")
		f, fromErr := strconv.ParseFloat(strings.TrimSpace(from), 64)
		db, extraErr := strconv.ParseFloat(strings.TrimSpace(extra), 64)
		if fromErr != nil || extraErr != nil {
			return fmt.Errorf("--weights cannot take %q; write where each part starts and its further decibels, as in 2:10,4:20", text)
		}
		r.Weights = append(r.Weights, prototype.Weight{From: f, ExtraDB: db})
	}
	return c.output.check(cmd, "cosine", c.from)
}

// takePrototype reads --from, and settles and says what is done with it.
func (c *cosineCommand) takePrototype(cmd *cobra.Command) (err error) {
	r, given := &c.request, cmd.Flags().Changed
	if r.Start, err = c.input.readPrototype(cmd, c.from, r.Taps); err != nil {
		return err
	}
	r.Taps = len(r.Start)
	switch {
	case r.Project:
	case given("project") || given("norm") || given("edge") || given("weights") || r.Regularity != 0:
		fmt.Fprintf(cmd.ErrOrStderr(), "searching from the %d taps given; --project would stay as near them as it can\n", len(r.Start))
	default:
		r.Project = true
		fmt.Fprintln(cmd.ErrOrStderr(), "taking the nearest prototype that reconstructs; --norm minimax would search on from it")
	}
	return nil
}

func (c *cosineCommand) run(cmd *cobra.Command, _ []string) error {
	r := &c.request
	if c.from != "" {
		if err := c.takePrototype(cmd); err != nil {
			return err
		}
	}
	if r.Delay == 0 && r.Taps > 0 {
		r.Delay = r.Taps - 1
	}
	if err := r.Check(); err != nil {
		return err
	}
	if warning, _ := prototype.WeakModes(r.Channels, r.Taps, r.Delay); warning != "" && r.Delay > 0 {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	progress := newProgressLine(cmd)
	result, err := cosine.Design(cmd.Context(), *r, func(line string) { progress.show("%s", line) })
	progress.clear()
	if err != nil {
		return err
	}
	if err := c.output.write(cmd, result.File, result.Figures...); err != nil {
		return err
	}
	for _, warning := range result.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", warning)
	}
	return nil
}
