package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/frame"
	"github.com/fbhdl/fbhdl/internal/imagefile"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/ir"
)

type simCommand struct {
	set            settings
	output         string
	inverse, align bool
}

func newSim() *cobra.Command {
	var c simCommand
	cmd := &cobra.Command{
		Use:   "sim DESIGN INPUT",
		Short: "Run the bit-accurate golden model on a sample file or a picture",
		Long: `Print what the core emits for INPUT followed by enough zeros to flush it.

INPUT is a CSV file of integer codes, or - for standard input. Samples come one
a row or a block a row. Subbands are a block a row, a channel a column.
A transmultiplexer takes symbols, laid out as subbands, and gives samples.

A PGM, PPM or PNG picture gives its subbands as tiles, the lowpass at top left:
codes in CSV or -o FILE.npy, or -o FILE.png to look at. --inverse takes those
codes back to a picture.`,
		Example: `  fbhdl sim legall53 samples.csv -o subbands.csv
  fbhdl sim legall53 subbands.csv --inverse --align
  seq 0 15 | fbhdl sim bindct8 -
  fbhdl sim legall53 photo.png --set tree.levels=3 -o tiles.npy
  fbhdl sim legall53 tiles.npy --set tree.levels=3 --inverse -o back.png`,
		Args:    operands("DESIGN", "INPUT"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	addOutputFlag(cmd, &c.output)
	cmd.Flags().BoolVar(&c.inverse, "inverse", false, "run the second core: synthesis, or a transmultiplexer's demodulator")
	cmd.Flags().BoolVar(&c.align, "align", false, "with --inverse, drop the bank's delay from the start")
	return cmd
}

func (c *simCommand) check(_ *cobra.Command, args []string) error {
	if c.align && !c.inverse {
		return errors.New("--align applies to the reconstructed samples; add --inverse")
	}
	return checkOutput(c.output, args...)
}

func (c *simCommand) run(cmd *cobra.Command, args []string) error {
	d, err := c.set.open(args[0])
	if err != nil {
		return err
	}
	stated, err := d.stated()
	if err != nil {
		return err
	}
	return readInput(cmd, args[1], func(name string, file io.Reader) error {
		in := bufio.NewReader(file)
		head, err := in.Peek(imagefile.HeadLength)
		if err != nil && err != io.EOF {
			return fmt.Errorf("%s: %w", name, err)
		}
		job := imageJob{cmd: cmd, design: d, stated: stated, name: name, in: in, output: c.output}
		isPicture, isArray := imagefile.IsPicture(head), imagefile.IsNPY(head)
		switch {
		case isPicture && c.inverse:
			return fmt.Errorf("%s is a picture, but --inverse takes the subbands' codes; give the .npy or CSV file that sim wrote", name)
		case isPicture:
			return job.analysePicture()
		case c.inverse && (stated.image || isArray || pictureWriter(c.output) != nil):
			return job.synthesise()
		case stated.image:
			return job.analyseCodes()
		case isArray || hasExtension(c.output, ".npy") || pictureWriter(c.output) != nil:
			return fmt.Errorf("a signal is read and written as CSV; if %s holds a picture's codes, add --set image.boundary=symmetric", name)
		}
		return c.runSignal(cmd, d, name, in)
	})
}

func (c *simCommand) runSignal(cmd *cobra.Command, d design, name string, in io.Reader) error {
	bank, err := d.load()
	if err != nil {
		return err
	}
	side, inverse := bank.Sides()
	if c.inverse {
		side = inverse
	}
	if bank.Frames != nil {
		return c.runFrame(cmd, bank, side, name, in)
	}
	r := samples.NewCSVReader(name, in, samples.InputOf(bank, side), cmd.ErrOrStderr())
	return writeOutput(cmd, c.output, func(out io.Writer) error {
		w := samples.NewCSVWriter(out, samples.OutputOf(bank, side))
		if c.align {
			w = samples.Skip(w, bank.Delay)
		}
		return samples.Run(cmd.Context(), bank.Graph(side), r, w)
	})
}

// runFrame takes the whole file as one frame, which has no delay to align.
func (c *simCommand) runFrame(cmd *cobra.Command, bank *ir.Bank, side ir.Side, name string, in io.Reader) error {
	pair, err := frame.Of(bank)
	if err != nil {
		return err
	}
	s, layout := pair.Side(side), samples.InputOf(bank, side)
	layout.Formats = s.Graph.Inputs[:s.Channels]
	codes, err := samples.ReadBlocks(samples.NewCSVReader(name, in, layout, cmd.ErrOrStderr()), s.Channels)
	if err != nil {
		return err
	}
	if codes, err = frame.NewRunner(s).Run(codes); err != nil {
		return err
	}
	return writeOutput(cmd, c.output, func(out io.Writer) error {
		w := samples.NewCSVWriter(out, samples.OutputOf(bank, side))
		for _, code := range codes {
			if err := w.Write(code); err != nil {
				return err
			}
		}
		return w.Flush()
	})
}
