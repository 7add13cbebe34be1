package main

import (
	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/report"
)

type reportCommand struct {
	set    settings
	dump   dumpFlag
	asJSON bool
}

func newReport() *cobra.Command {
	var c reportCommand
	cmd := &cobra.Command{
		Use:   "report DESIGN",
		Short: "Print a design's coding gain, cost, latency and port formats",
		Example: `  fbhdl report liftlt2
  fbhdl report bindct8 --set input.bits=12 --json`,
		Args: operands("DESIGN"),
		RunE: action(c.run),
	}
	c.set.addTo(cmd)
	c.dump.addTo(cmd)
	cmd.Flags().BoolVar(&c.asJSON, "json", false, "print JSON, as gen writes to <name>.json")
	cmd.MarkFlagsMutuallyExclusive("json", "dump")
	return cmd
}

func (c *reportCommand) run(cmd *cobra.Command, args []string) error {
	d, err := c.set.open(args[0])
	if err != nil {
		return err
	}
	if c.dump != "" {
		return d.dump(cmd.OutOrStdout(), c.dump.String())
	}
	bank, err := d.load()
	if err != nil {
		return err
	}
	figures, err := report.Build(bank)
	if err != nil {
		return err
	}
	text := []byte(figures.Text())
	if c.asJSON {
		if text, err = report.JSON(figures); err != nil {
			return err
		}
	}
	return writeBytes(cmd, stdio, text)
}
