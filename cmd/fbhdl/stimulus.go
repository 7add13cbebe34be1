package main

import (
	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/bundle"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/ir"
)

// stimulus is the flags that choose a testbench's vectors.
type stimulus struct {
	input string
	seed  uint64
}

func (s *stimulus) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.input, "input", "", "also test on the samples in `FILE` (- for standard input)")
	cmd.Flags().Uint64Var(&s.seed, "seed", 1, "seed the random vectors with `N`")
}

func (s *stimulus) build(cmd *cobra.Command, bank *ir.Bank, options bundle.Options) (*bundle.Bundle, error) {
	options.Seed = s.seed
	if cmd.Flags().Changed("input") {
		forward, _ := bank.Sides()
		err := readSamples(cmd, s.input, samples.InputOf(bank, forward), func(r samples.Reader) (err error) {
			options.Input, err = samples.ReadBlocks(r, bank.Analysis.Channels())
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return bundle.Build(bank, options)
}
