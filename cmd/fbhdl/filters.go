package main

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/taps"
	"github.com/fbhdl/fbhdl/internal/output/report"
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

JSON has both sides, and the other formats the analysis filters, unless --side
chooses one. A .coe file has a coefficient set for each filter.`,
		Example: `  fbhdl filters tran4x8
  fbhdl filters tran4x8 --side synthesis -o synthesis.csv
  fbhdl filters liftlt2 --format json`,
		Args:    operands("DESIGN"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	addOutputFlag(cmd, &c.output)
	cmd.Flags().StringVar(&c.format, "format", "", "the `FORMAT`: csv, json, npy, coe or fcf (default: after the extension of -o, or csv)")
	cmd.Flags().StringVar(&c.side, "side", "", "only this `SIDE`: analysis or synthesis")
	return cmd
}

func (c *filtersCommand) check(cmd *cobra.Command, args []string) error {
	formats := []string{"csv", "json", "npy", "coe", "fcf"}
	if !cmd.Flags().Changed("format") {
		if err := checkExtension(c.output, tapEndings...); err != nil {
			return fmt.Errorf("%w, or give --format", err)
		}
		if c.format = strings.ToLower(strings.TrimPrefix(filepath.Ext(c.output), ".")); !slices.Contains(formats, c.format) {
			c.format = "csv"
		}
	}
	if err := checkChoices("format", formats, c.format); err != nil {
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
	if err := checkSide(bank, cmp.Or(ir.Side(c.side), ir.Analysis), "leave out --side"); err != nil {
		return err
	}
	both, err := report.NewTaps(bank)
	if err != nil {
		return err
	}
	filters := both.Analysis
	switch ir.Side(c.side) {
	case ir.Analysis:
		both.Synthesis = nil
	case ir.Synthesis:
		filters, both.Analysis = both.Synthesis, nil
	}
	title := "The " + cmp.Or(c.side, string(ir.Analysis)) + " filters of " + bank.Name
	switch c.format {
	case "csv":
		return writeBytes(cmd, c.output, report.CSV(filters))
	case "npy":
		return writeBytes(cmd, c.output, taps.EncodeNPY(filters))
	case "coe":
		return writeBytes(cmd, c.output, taps.EncodeCOE(title, filters))
	case "fcf":
		return writeBytes(cmd, c.output, taps.EncodeFCF(title, filters))
	}
	text, err := report.JSON(both)
	if err != nil {
		return err
	}
	return writeBytes(cmd, c.output, text)
}
