package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/ir"
)

var languages = []string{"verilog", "vhdl", "c", "python"}

// A period has three decimals in nanoseconds.
const minClockMHz, maxClockMHz = 0.001, 100_000

type genCommand struct {
	set       settings
	stimulus  stimulus
	dump      dumpFlag
	dir       string
	languages []string
	clockMHz  float64
	checkOnly bool
}

func newGen() *cobra.Command {
	var c genCommand
	cmd := &cobra.Command{
		Use:   "gen DESIGN -o DIR",
		Short: "Write the cores, their testbenches and a Makefile",
		Long: `Write the analysis and synthesis cores, self-checking testbenches, their vectors,
the report as <name>.json, and a Makefile that simulates them without fbhdl.
With them come a FuseSoC core, file lists, an SDC clock constraint and
instantiation templates.

--lang python writes the model <name>_model.py and, with verilog, a cocotb test
for make cocotb.`,
		Example: `  fbhdl gen liftlt2 -o out
  fbhdl gen mine.hcl -o out --lang vhdl --set hardware.reset=async_low
  fbhdl gen mine.hcl -o out --lang verilog,python
  fbhdl gen mine.hcl -o out --check`,
		Args:    operands("DESIGN"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	c.stimulus.addTo(cmd)
	c.dump.addTo(cmd)
	cmd.Flags().StringVarP(&c.dir, "output", "o", "", "write into `DIR`, which is made if need be")
	cmd.Flags().StringSliceVar(&c.languages, "lang", []string{"verilog", "vhdl"}, "a comma `LIST` of verilog, vhdl, and the bit-exact models c and python")
	cmd.Flags().Float64Var(&c.clockMHz, "clock-mhz", 100, "constrain the clock to `F` MHz in <name>.sdc")
	cmd.Flags().BoolVar(&c.checkOnly, "check", false, "write nothing, and fail if a file in DIR is missing or out of date")
	return cmd
}

func (c *genCommand) check(*cobra.Command, []string) error {
	if c.dir == stdio || c.dir == "" && (c.dump == "" || c.checkOnly) {
		return errors.New("name the folder to write into with -o DIR")
	}
	if !(c.clockMHz >= minClockMHz && c.clockMHz <= maxClockMHz) {
		return fmt.Errorf("--clock-mhz must be from %v to %v", minClockMHz, maxClockMHz)
	}
	return checkChoices("lang", languages, c.languages...)
}

func (c *genCommand) run(cmd *cobra.Command, args []string) error {
	d, err := c.set.open(args[0])
	if err != nil {
		return err
	}
	if c.dump != "" {
		if err := d.dump(cmd.OutOrStdout(), c.dump.String()); err != nil || c.dir == "" {
			return err
		}
	}
	bank, err := c.stimulus.load(cmd, d)
	if err != nil {
		return err
	}
	b, figures, err := c.build(bank)
	if err != nil {
		return err
	}
	if slices.Contains(c.languages, "c") {
		if err := b.AddModel(cmd.Context(), bank, c.stimulus.seed); err != nil {
			return err
		}
	}
	if slices.Contains(c.languages, "python") {
		if err := b.AddPython(bank, c.stimulus.seed); err != nil {
			return err
		}
	}
	if b.Files[bank.Name+".json"], err = report.JSON(figures); err != nil {
		return err
	}
	if err := b.AddProjectFiles(c.clockMHz); err != nil {
		return err
	}
	if c.checkOnly {
		if err := b.Check(c.dir); err != nil {
			return fmt.Errorf("%w\nTo update, run the same command without --check", err)
		}
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: %d files in %s are up to date\n", bank.Name, len(b.Files), c.dir)
		return nil
	}
	if err := b.WriteContext(cmd.Context(), c.dir); err != nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: wrote %d files to %s\n", bank.Name, len(b.Files), c.dir)
	return nil
}

// build returns the HDL and its report. A periodic boundary has no cores, but a Python model needs none.
func (c *genCommand) build(bank *ir.Bank) (*bundle.Bundle, *report.Report, error) {
	if slices.Equal(c.languages, []string{"python"}) && bank.Program(ir.Analysis).Periodic() {
		figures, err := report.Build(bank)
		return &bundle.Bundle{Files: map[string][]byte{}}, figures, err
	}
	b, err := c.stimulus.build(bank, bundle.Options{
		Verilog: slices.Contains(c.languages, "verilog"),
		VHDL:    slices.Contains(c.languages, "vhdl"),
	})
	if err != nil {
		return nil, nil, err
	}
	figures, err := report.New(bank, b.Analysis, b.Synthesis)
	return b, figures, err
}
