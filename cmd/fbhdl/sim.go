package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/samples"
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
		Short: "Run the bit-accurate golden model on a sample file",
		Long: `Print what the core emits for INPUT followed by enough zeros to flush it.

INPUT is a CSV file of integer codes, or - for standard input. Samples come one
a row or a block a row. Subbands are a block a row, a channel a column.
A transmultiplexer takes symbols, laid out as subbands, and gives samples.`,
		Example: `  fbhdl sim legall53 samples.csv -o subbands.csv
  fbhdl sim legall53 subbands.csv --inverse --align
  seq 0 15 | fbhdl sim bindct8 -`,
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
	bank, err := c.set.load(args[0])
	if err != nil {
		return err
	}
	side, inverse := bank.Sides()
	if c.inverse {
		side = inverse
	}
	return readSamples(cmd, args[1], samples.InputOf(bank, side), func(r samples.Reader) error {
		return writeOutput(cmd, c.output, func(out io.Writer) error {
			w := samples.NewCSVWriter(out, samples.OutputOf(bank, side))
			if c.align {
				w = samples.Skip(w, bank.Delay)
			}
			return samples.Run(cmd.Context(), bank.Graph(side), r, w)
		})
	})
}
