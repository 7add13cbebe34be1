package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/bundle"
)

var simulators = bundle.Simulators()

type verifyCommand struct {
	set        settings
	stimulus   stimulus
	simulators []string
}

func newVerify() *cobra.Command {
	var c verifyCommand
	cmd := &cobra.Command{
		Use:   "verify DESIGN",
		Short: "Simulate the cores and compare every bit with the golden model",
		Example: `  fbhdl verify liftlt2
  fbhdl verify mine.hcl --sim verilator,icarus,ghdl --input samples.csv`,
		Args: operands("DESIGN"),
		PreRunE: func(*cobra.Command, []string) error {
			return checkChoices("sim", simulators, c.simulators...)
		},
		RunE: action(c.run),
	}
	c.set.addTo(cmd)
	c.stimulus.addTo(cmd)
	cmd.Flags().StringSliceVar(&c.simulators, "sim", simulators[:1], "the simulators, as a comma `LIST` from "+strings.Join(simulators, ", "))
	return cmd
}

// run tries every simulator, since which ones fail points to the cause.
func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	bank, err := c.set.load(args[0])
	if err != nil {
		return err
	}
	b, err := c.stimulus.build(cmd, bank, bundle.Options{
		Verilog: slices.Contains(c.simulators, "verilator") || slices.Contains(c.simulators, "icarus"),
		VHDL:    slices.Contains(c.simulators, "ghdl"),
	})
	if err != nil {
		return err
	}
	var errs []error
	for _, simulator := range c.simulators {
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		result, err := b.Verify(cmd.Context(), simulator, cmd.ErrOrStderr())
		if err == nil {
			_, err = fmt.Fprintln(cmd.OutOrStdout(), strings.TrimRight(result.String(), "\n"))
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}
