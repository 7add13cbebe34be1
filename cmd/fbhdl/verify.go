package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/bundle"
	"github.com/fbhdl/fbhdl/internal/eda"
	"github.com/fbhdl/fbhdl/internal/formal"
	"github.com/fbhdl/fbhdl/ir"
)

var simulators = bundle.Simulators()

type verifyCommand struct {
	set        settings
	stimulus   stimulus
	simulators []string
	formal     bool
	limit      time.Duration
}

func newVerify() *cobra.Command {
	var c verifyCommand
	cmd := &cobra.Command{
		Use:   "verify DESIGN",
		Short: "Simulate the cores and compare every bit with the golden model",
		Example: `  fbhdl verify liftlt2
  fbhdl verify mine.hcl --sim verilator,icarus,ghdl --input samples.csv
  fbhdl verify bindct8 --formal`,
		Args: operands("DESIGN"),
		PreRunE: func(cmd *cobra.Command, _ []string) error {
			if cmd.Flags().Changed("formal-limit") && !c.formal {
				return errors.New("--formal-limit needs --formal")
			}
			if c.limit <= 0 || c.limit > eda.TimeLimit {
				return fmt.Errorf("--formal-limit must be above 0s and at most %v, not %v", eda.TimeLimit, c.limit)
			}
			return checkChoices("sim", simulators, c.simulators...)
		},
		RunE: action(c.run),
	}
	c.set.addTo(cmd)
	c.stimulus.addTo(cmd)
	cmd.Flags().StringSliceVar(&c.simulators, "sim", simulators[:1], "the simulators, as a comma `LIST` from "+strings.Join(simulators, ", "))
	cmd.Flags().BoolVar(&c.formal, "formal", false, "also prove that the Verilog equals the VHDL and that the AXI4-Stream rules hold")
	cmd.Flags().DurationVar(&c.limit, "formal-limit", 5*time.Minute, "stop each run of a proof tool after `TIME`, such as 90s or 20m")
	return cmd
}

// run tries every simulator, since which ones fail points to the cause.
func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	bank, err := c.set.load(args[0])
	if err != nil {
		return err
	}
	if c.formal {
		if err := formal.Require(); err != nil {
			return err
		}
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
	if c.formal {
		errs = append(errs, c.prove(cmd, bank))
	}
	return errors.Join(errs...)
}

func (c *verifyCommand) prove(cmd *cobra.Command, bank *ir.Bank) error {
	var errs []error
	for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
		results, err := formal.Prove(cmd.Context(), bank, side, c.limit, cmd.ErrOrStderr())
		if err := cmd.Context().Err(); err != nil {
			return err
		}
		errs = append(errs, err)
		for _, result := range results {
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), result); err != nil {
				return err
			}
		}
	}
	return errors.Join(errs...)
}
