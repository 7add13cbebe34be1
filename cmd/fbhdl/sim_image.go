package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/internal/output/picture"
	"github.com/fbhdl/fbhdl/ir"
)

// imageJob is sim in two dimensions.
type imageJob struct {
	cmd            *cobra.Command
	design         design
	stated         picture.Stated
	input          picture.Input
	in             io.Reader
	output         string
	format         samples.Format // of codes in the output
	options        samples.ReadOptions
	inverse, beats bool

	bank      *ir.Bank
	transform picture.Transform
}

// prepare plans the transform, at the input's size unless the design has one.
func (j *imageJob) prepare(input plane.Plane) (err error) {
	if j.format != samples.CSV && j.format != samples.NPY {
		return fmt.Errorf("cannot write a picture's codes as %s, which has no rows; name a %s file", j.format, orList(tileEndings))
	}
	if err := checkExtension(j.output, tileEndings...); err != nil && !j.cmd.Flags().Changed("output-format") {
		return err
	}
	warnOfIdleFlags(j.cmd, "on a picture", "channel", "sample-rate")
	j.design.File = j.stated.WithSize(j.design.File, input.Width, input.Height)
	if j.bank, err = j.design.load(); err != nil {
		return err
	}
	j.transform, err = j.input.Through(j.bank, input, j.inverse)
	return err
}

func (j *imageJob) analysePicture() error {
	image, err := image.Read(j.input.Name, j.in)
	if err != nil {
		return err
	}
	j.design.File = j.stated.WithDepth(j.design.File, image)
	if err := j.prepare(image.Planes[0]); err != nil {
		return err
	}
	warnOfIdleFlags(j.cmd, "on a picture", spellingFlags...)
	pixels, err := j.input.Pixels(j.bank, image, j.options.Rescale)
	if err != nil {
		return err
	}
	return j.analyse(pixels)
}

func (j *imageJob) analyseCodes() error {
	pixels, err := j.readCodes()
	if err != nil {
		return err
	}
	return j.analyse(pixels)
}

func (j *imageJob) readCodes() ([]plane.Plane, error) {
	planes, err := image.ReadCodes(j.input.Name, j.in, j.options)
	if err != nil {
		return nil, err
	}
	return planes, j.prepare(planes[0])
}

func (j *imageJob) analyse(pixels []plane.Plane) error {
	tiles, err := j.transform.Analyse(j.cmd.Context(), pixels)
	if err != nil {
		return err
	}
	if j.beats {
		return writeOutput(j.cmd, j.output, func(w io.Writer) error { return j.transform.WriteBeats(w, tiles) })
	}
	if err := j.write(tiles, func() (image.Image, error) { return j.transform.View(tiles) }); err != nil {
		return err
	}
	notes, plan := j.cmd.ErrOrStderr(), j.transform.Plan
	if w, h := tiles[0].Width, tiles[0].Height; w != plan.Width || h != plan.Height {
		fmt.Fprintf(notes, "%s: padded from %d×%d to %d×%d; to crop it, --inverse needs %s\n",
			j.input.Name, plan.Width, plan.Height, w, h, picture.SizeFlags(plan.Width, plan.Height))
	}
	if bits := plan.Pixel.Bits; bits != j.stated.Bits {
		fmt.Fprintf(notes, "%s: the picture has %d bits, so --inverse needs --set input.bits=%d\n", j.input.Name, bits, bits)
	}
	return nil
}

func (j *imageJob) synthesise() error {
	tiles, err := j.readCodes()
	if err != nil {
		return err
	}
	pixels, err := j.transform.Synthesise(j.cmd.Context(), tiles)
	if err != nil {
		return err
	}
	return j.write(pixels, func() (image.Image, error) { return image.FromCodes(pixels, j.transform.Plan.Pixel) })
}

// write gives the codes, or their picture if the output's name asks for one.
func (j *imageJob) write(codes []plane.Plane, asPicture func() (image.Image, error)) error {
	if namesPicture(j.output) {
		image, err := asPicture()
		if err != nil {
			return err
		}
		return writePicture(j.cmd, j.output, image, j.options.Rescale)
	}
	return writeOutput(j.cmd, j.output, func(w io.Writer) error {
		if j.format == samples.NPY {
			return image.WriteNPY(w, codes)
		}
		return image.WriteCSV(w, codes)
	})
}
