package main

import (
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/report"
	"github.com/fbhdl/fbhdl/ir"
)

type filtersCommand struct {
	set                  settings
	format, side, output string
}

func newFilters() *cobra.Command {
	var c filtersCommand
	cmd := &cobra.Command{
		Use:   "filters DESIGN",
		Short: "Print the taps of the filters, as built",
		Long: `Print the taps of the filters, after their coefficients are quantised.

CSV has a row for each analysis filter, and JSON has both sides, unless --side
chooses one.`,
		Example: `  fbhdl filters tran4x8
  fbhdl filters tran4x8 --side synthesis -o synthesis.csv
  fbhdl filters liftlt2 --format json`,
		Args:    operands("DESIGN"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	addOutputFlag(cmd, &c.output)
	cmd.Flags().StringVar(&c.format, "format", "", "the `FORMAT`: csv or json (default csv, or json for -o FILE.json)")
	cmd.Flags().StringVar(&c.side, "side", "", "only this `SIDE`: analysis or synthesis")
	return cmd
}

func (c *filtersCommand) check(cmd *cobra.Command, args []string) error {
	if !cmd.Flags().Changed("format") {
		c.format = "csv"
		if strings.EqualFold(filepath.Ext(c.output), ".json") {
			c.format = "json"
		}
	}
	if err := checkChoices("format", []string{"csv", "json"}, c.format); err != nil {
		return err
	}
	if cmd.Flags().Changed("side") {
		if err := checkChoices("side", []string{string(ir.Analysis), string(ir.Synthesis)}, c.side); err != nil {
			return err
		}
	}
	return checkOutput(c.output, args...)
}

func (c *filtersCommand) run(cmd *cobra.Command, args []string) error {
	bank, err := c.set.load(args[0])
	if err != nil {
		return err
	}
	taps, err := report.NewTaps(bank)
	if err != nil {
		return err
	}
	filters := taps.Analysis
	switch ir.Side(c.side) {
	case ir.Analysis:
		taps.Synthesis = nil
	case ir.Synthesis:
		filters, taps.Analysis = taps.Synthesis, nil
	}
	if c.format == "csv" {
		return writeBytes(cmd, c.output, report.CSV(filters))
	}
	text, err := report.JSON(taps)
	if err != nil {
		return err
	}
	return writeBytes(cmd, c.output, text)
}
