package main

import (
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/bundle"
	"github.com/fbhdl/fbhdl/internal/imagefile"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/ir"
)

// stimulus is the flags that choose a testbench's vectors.
type stimulus struct {
	input string
	seed  uint64
}

func (s *stimulus) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.input, "input", "", "also test on the samples or the picture in `FILE` (- for standard input)")
	cmd.Flags().Uint64Var(&s.seed, "seed", 1, "seed the random vectors with `N`")
}

func (s *stimulus) build(cmd *cobra.Command, bank *ir.Bank, options bundle.Options) (*bundle.Bundle, error) {
	options.Seed = s.seed
	var err error
	switch {
	case !cmd.Flags().Changed("input"):
	case bank.IsImage():
		err = readInput(cmd, s.input, func(name string, in io.Reader) (err error) {
			options.Input, err = readPixels(bank, name, in)
			return err
		})
	default:
		forward, _ := bank.Sides()
		err = readSamples(cmd, s.input, samples.InputOf(bank, forward), func(r samples.Reader) (err error) {
			options.Input, err = samples.ReadBlocks(r, bank.Analysis.Channels())
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	return bundle.Build(bank, options)
}

// readPixels returns a picture's planes, one frame after another.
func readPixels(bank *ir.Bank, name string, in io.Reader) (pixels []*big.Int, err error) {
	image, err := imagefile.Read(name, in)
	if err != nil {
		return nil, err
	}
	planes, err := image.Codes(bank.Analysis.Inputs[0])
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	for _, plane := range planes {
		if f := bank.Frames; plane.Width != f.Width || plane.Height != f.Height {
			return nil, fmt.Errorf("%s is %[2]d by %[3]d pixels, but the design's frames are %[4]d by %[5]d; add --set image.width=%[2]d --set image.height=%[3]d",
				name, plane.Width, plane.Height, f.Width, f.Height)
		}
		for _, code := range plane.Codes {
			pixels = append(pixels, big.NewInt(code))
		}
	}
	return pixels, nil
}
