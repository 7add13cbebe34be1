package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/design/wavelet"
)

// wavelet returns the request for two channels, less its source.
func (c *linearPhaseCommand) wavelet() wavelet.Request {
	p := c.problem
	return wavelet.Request{
		Taps: [2]int{c.taps[0], c.taps[len(c.taps)-1]}, Vanishing: p.Vanishing, Levels: c.levels,
		Adders: p.Adders, Depth: p.Depth, Both: p.Both, Gain: p.Gain, Bits: c.bits, Seed: p.Seed, Effort: p.Effort,
	}
}

// needsWavelet reports whether the flags ask for two channels that no lattice gives.
func (c *linearPhaseCommand) needsWavelet(cmd *cobra.Command) bool {
	return len(c.taps) == 2 || cmd.Flags().Changed("levels") || c.problem.Channels == 2 && c.taps[0]%2 != 0
}

// checkWavelet refuses the flags that a wavelet cannot follow.
func (c *linearPhaseCommand) checkWavelet(cmd *cobra.Command) error {
	latticeFlags := []string{"type", "frontier", "stopband-weight"}
	switch i := slices.IndexFunc(latticeFlags, cmd.Flags().Changed); {
	case c.problem.Channels != 2:
		return errors.New("two lengths in --taps, and --levels, are for --channels 2")
	case i >= 0:
		return fmt.Errorf("--%s is for lattices: leave it out, or give one even length in --taps and no --levels", latticeFlags[i])
	case c.problem.Area:
		return errors.New("--minimize area is for lattices; a wavelet's area follows its adders and depth, so budget those")
	}
	return nil
}

func (c *linearPhaseCommand) designWavelet(cmd *cobra.Command) (err error) {
	r := c.wavelet()
	if r.Autocorrelation, err = c.autocorrelation(cmd, r.Lags()); err != nil {
		return err
	}
	progress := newProgressLine(cmd)
	result, err := wavelet.Design(cmd.Context(), r, func(done, gain float64) {
		progress.show("%3.0f%%  best so far %.3f dB", 100*done, gain)
	})
	if progress.clear(); result == nil {
		return err
	}
	result.File.Name = c.output.name
	result.File.Description = fmt.Sprintf("A symmetric wavelet of %d and %d taps", result.Taps[0], result.Taps[1])
	bank, err := c.measure(result.File)
	if err != nil {
		return err
	}
	source := c.sourceName()
	if r.Levels > 1 {
		source += fmt.Sprintf(", at %d levels", r.Levels)
	}
	bank.file.Header = []string{fmt.Sprintf("Coding gain %.3f dB for %s.", result.Gain, source)}
	moments := fmt.Sprintf("moments       %d in analysis and %d in synthesis", result.Moments[0], result.Moments[1])
	if !result.Exact {
		moments = fmt.Sprintf("moments       %d and %d only nearly, as their coefficients are irrational and were rounded", r.Vanishing[0], r.Vanishing[1])
	}
	return c.output.write(cmd, bank.file, slices.Concat([]string{
		fmt.Sprintf("coding gain   %.3f dB for %s; real coefficients reach %.3f dB", result.Gain, source, result.RealGain),
		fmt.Sprintf("taps          %d and %d", result.Taps[0], result.Taps[1]),
		moments,
	}, c.figures(bank)[1:])...)
}
