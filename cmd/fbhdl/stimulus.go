package main

import (
	"bufio"
	"io"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/output/picture"
	"github.com/fbhdl/fbhdl/ir"
)

// stimulus is the flags that choose a testbench's vectors.
type stimulus struct {
	input string
	seed  uint64
	file  inputFlags
	codes []*big.Int // of the input, once loaded
}

func (s *stimulus) addTo(cmd *cobra.Command) {
	cmd.Flags().StringVar(&s.input, "input", "", "also test on the samples or the picture in `FILE` (- for standard input)")
	s.file.addCodesTo(cmd)
	cmd.Flags().Uint64Var(&s.seed, "seed", 1, "seed the random vectors with `N`")
}

// load lowers the design and reads --input for it. A picture implies the image block.
func (s *stimulus) load(cmd *cobra.Command, d design) (bank *ir.Bank, err error) {
	if !cmd.Flags().Changed("input") {
		warnOfIdleFlags(cmd, "without --input", append([]string{"channel", "rescale"}, spellingFlags...)...)
		return d.load()
	}
	stated, err := picture.StatedBy(d.File, d.builtIn)
	if err != nil {
		return nil, err
	}
	err = peekInput(cmd, s.input, func(name string, head []byte, in *bufio.Reader) (err error) {
		if stated.Image || image.IsPicture(head) {
			bank, s.codes, err = s.loadForPicture(cmd, d, stated, name, in)
			return err
		}
		if bank, err = d.load(); err != nil {
			return err
		}
		forward, _ := bank.Sides()
		r, err := samples.Open(name, in, samples.InputOf(bank, forward), s.file.options(cmd))
		if err != nil {
			return err
		}
		defer r.Close()
		signals, err := r.ReadSignals()
		s.codes = slices.Concat(signals...)
		return err
	})
	return bank, err
}

func (s *stimulus) build(bank *ir.Bank, options bundle.Options) (*bundle.Bundle, error) {
	options.Seed, options.Input = s.seed, s.codes
	return bundle.Build(bank, options)
}

func (s *stimulus) loadForPicture(cmd *cobra.Command, d design, stated picture.Stated, name string, in io.Reader) (*ir.Bank, []*big.Int, error) {
	image, err := image.Read(name, in)
	if err != nil {
		return nil, nil, err
	}
	if !stated.Sized {
		d.File = stated.WithDepth(stated.WithSize(d.File, image.Width(), image.Height()), image)
	}
	bank, err := d.load()
	if err != nil {
		return nil, nil, err
	}
	warnOfIdleFlags(cmd, "on a picture", append([]string{"channel"}, spellingFlags...)...)
	codes, err := pictureInput(cmd, name).Frames(bank, image, s.file.Rescale)
	var pixels []*big.Int
	for _, code := range codes {
		pixels = append(pixels, big.NewInt(code))
	}
	return bank, pixels, err
}
