package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/design/channelizer"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
)

// channelizerCommand is both design channelizer and design pseudo-qmf.
type channelizerCommand struct {
	input   inputFlags
	output  searchOutput
	request channelizer.Request
	from    string
	real    bool
}

func newDesignChannelizer() *cobra.Command {
	return (&channelizerCommand{}).completing(&cobra.Command{
		Use:     "channelizer",
		Aliases: []string{"channeliser"},
		Short:   "Design a polyphase DFT channeliser, for radio, radar or astronomy",
		Long: `Design a channeliser's prototype, and choose its length, the coefficient bits and
the fraction bits so that the integer core keeps the attenuation.

Only --channels is needed. Edges are in channel spacings off a channel's centre.
With --taps, they move to suit that length. Without --reconstruct the bank has
only an analysis core.`,
		Example: `  fbhdl design channelizer --channels 64 --attenuation 80 -o bank.hcl
  fbhdl design channelizer --channels 1024 --hop 768 --ripple 0.2 -o bank.hcl
  fbhdl design channelizer --channels 256 --hop 128 --reconstruct -o bank.hcl
  fbhdl design channelizer --channels 4096 --taps 32768 --real --input-bits 8 -o bank.hcl
  fbhdl design channelizer --channels 16 --from taps.csv -o bank.hcl`,
	})
}

func newDesignPseudoQMF() *cobra.Command {
	return (&channelizerCommand{request: channelizer.Request{PseudoQMF: true}}).completing(&cobra.Command{
		Use:   "pseudo-qmf",
		Short: "Design a cosine bank that nearly reconstructs, as audio codecs have",
		Long: `Design a pseudo-QMF bank's prototype for the least round-trip error, and choose its
length, the coefficient bits and the fraction bits so that the integer core keeps
the attenuation, both in its stopbands and over a round trip.

Only --channels is needed. It takes far fewer taps than "design cosine", whose
banks are lossless.`,
		Example: `  fbhdl design pseudo-qmf --channels 32 --attenuation 90 -o bank.hcl
  fbhdl design pseudo-qmf --channels 8 --taps 80 -o bank.hcl
  fbhdl design pseudo-qmf --channels 8 --from taps.csv -o bank.hcl`,
	})
}

// completing gives a command its flags and its actions.
func (c *channelizerCommand) completing(cmd *cobra.Command) *cobra.Command {
	cmd.Args, cmd.PreRunE, cmd.RunE = operands(), c.check, action(c.run)
	r, flags := &c.request, cmd.Flags()
	hop, ripple := "take `D` samples for each block; fewer than M oversamples (default: M)", "the passband, or with --reconstruct a round trip's gain,"
	if r.PseudoQMF {
		hop, ripple = "the `D` samples of a block, which can only be M", "a round trip's gain"
	}
	flags.IntVar(&r.Channels, "channels", 0, "the number of channels, `M`")
	flags.IntVar(&r.Hop, "hop", 0, hop)
	flags.IntVar(&r.Taps, "taps", 0, "the whole prototype's length, `N` (default: the least that keeps the attenuation)")
	flags.Float64Var(&r.Attenuation, "attenuation", 0, fmt.Sprintf("make the integer core keep `DB` (default: %d, or what --taps or --from allow)", channelizer.UsualAttenuation))
	flags.Float64Var(&r.Ripple, "ripple", 0, fmt.Sprintf("let %s vary by `DB` from peak to peak (default %g)", ripple, channelizer.UsualRipple))
	if !r.PseudoQMF {
		flags.Float64Var(&r.Passband, "passband", 0, "keep the gain flat up to `P` channel spacings (default: to suit the hop)")
	}
	flags.Float64Var(&r.Edge, "edge", 0, "start the stopband at `E` channel spacings (default: at most 1)")
	flags.BoolVar(&r.Reconstruct, "reconstruct", r.PseudoQMF, "design analysis and synthesis together, for the least round-trip error")
	flags.StringVar(&c.from, "from", "", "take the prototype in the file `TAPS` (- for standard input)")
	c.input.addTo(cmd, tapFormats)
	flags.BoolVar(&r.Complex, "complex", !r.PseudoQMF, "take I/Q samples")
	flags.BoolVar(&c.real, "real", r.PseudoQMF, "take real samples")
	flags.IntVar(&r.InputBits, "input-bits", 16, "the `BITS` of a sample, or of each of I and Q")
	flags.IntVar(&r.Bits, "coefficient-bits", 0, "give coefficients `B` bits and a sign (default: 17, or more if the attenuation needs them)")
	cmd.MarkFlagsMutuallyExclusive("real", "complex")
	c.output.addTo(cmd)
	return cmd
}

func (c *channelizerCommand) check(cmd *cobra.Command, _ []string) error {
	r, given := &c.request, cmd.Flags().Changed
	if given("real") {
		r.Complex = !c.real
	}
	switch {
	case !given("channels"):
		return errors.New("missing --channels")
	case given("from") && c.from == "":
		return errors.New("--from needs a file's name")
	case given("taps") && r.Taps < 1, given("hop") && r.Hop < 1, given("edge") && r.Edge == 0, given("passband") && r.Passband == 0:
		return errors.New("--taps, --hop, --edge and --passband must be positive")
	case given("attenuation") && !(r.Attenuation >= channelizer.MinAttenuation && r.Attenuation <= channelizer.MaxAttenuation):
		return fmt.Errorf("--attenuation must be from %d to %d dB", channelizer.MinAttenuation, channelizer.MaxAttenuation)
	case given("ripple") && !(r.Ripple >= channelizer.MinRipple && r.Ripple <= channelizer.MaxRipple):
		return fmt.Errorf("--ripple must be from %g to %g dB", channelizer.MinRipple, channelizer.MaxRipple)
	case given("coefficient-bits") && (r.Bits < 2 || r.Bits > spec.MaxChainBits):
		return fmt.Errorf("--coefficient-bits must be from 2 to %d", spec.MaxChainBits)
	case r.InputBits < 2 || r.InputBits > channelizer.MaxInputBits:
		return fmt.Errorf("--input-bits must be from 2 to %d", channelizer.MaxInputBits)
	case r.PseudoQMF && !r.Reconstruct:
		return errors.New(`a pseudo-QMF bank is always designed to reconstruct; for analysis alone, give pseudo_qmf the option sides = "analysis" in the file`)
	case given("from") && given("ripple") && r.Reconstruct:
		return errors.New("the taps of --from settle a round trip's ripple: leave out one of --from and --ripple")
	}
	if !given("from") {
		if err := r.Check(); err != nil {
			return err
		}
	}
	fallback := "channelizer"
	if r.PseudoQMF {
		fallback = "pseudo_qmf"
	}
	return c.output.check(cmd, fallback, c.from)
}

func (c *channelizerCommand) run(cmd *cobra.Command, _ []string) (err error) {
	r := c.request
	if c.from == "" {
		warnOfIdleFlags(cmd, "without --from", spellingFlags...)
	} else {
		if r.From, err = c.input.readPrototype(cmd, c.from, r.Taps); err != nil {
			return err
		}
		r.Taps = len(r.From)
	}
	progress := newProgressLine(cmd)
	result, err := channelizer.Design(cmd.Context(), r, func(line string) { progress.show("%s", line) })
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
