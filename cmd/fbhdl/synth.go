package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

const maxPlacements = 100

type synthCommand struct {
	set     settings
	options synth.Options
	sides   []string
	json    bool
}

func newSynth() *cobra.Command {
	var c synthCommand
	cmd := &cobra.Command{
		Use:   "synth DESIGN --target " + strings.Join(synth.Targets(), "|"),
		Short: "Measure the cores' area and clock rate with open tools",
		Long: `Synthesises the cores with Yosys. On ice40, nextpnr then places them on an HX8K,
and on osu018, OpenSTA times the standard cells. ecp5 and xilinx give counts alone.

The cores are tuned for the target, unless the design or --set gives hardware.target.`,
		Example: `  fbhdl synth bindct8 --target ice40 --seeds 3
  fbhdl synth cdf97 --target xilinx --set hardware.multipliers=dsp
  fbhdl synth mine.hcl --target osu018 --side analysis --json`,
		Args:    operands("DESIGN"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	flags := cmd.Flags()
	flags.StringVar((*string)(&c.options.Target), "target", "", "the `FAMILY`: "+strings.Join(synth.Targets(), ", "))
	flags.StringSliceVar(&c.sides, "side", bothSides(), "measure only this `SIDE`")
	flags.IntVar(&c.options.Seeds, "seeds", 1, "on ice40, take the median clock rate of `N` placements")
	flags.DurationVar(&c.options.TimeLimit, "time-limit", eda.TimeLimit, "stop any tool that runs longer than `D`, such as 90s or 5m")
	flags.BoolVar(&c.json, "json", false, "print JSON")
	return cmd
}

func bothSides() []string { return []string{string(ir.Analysis), string(ir.Synthesis)} }

func (c *synthCommand) check(cmd *cobra.Command, _ []string) error {
	switch o := c.options; {
	case !cmd.Flags().Changed("target"):
		return fmt.Errorf("missing --target; choose from %s", strings.Join(synth.Targets(), ", "))
	case o.Seeds < 1 || o.Seeds > maxPlacements:
		return fmt.Errorf("--seeds cannot be %d; give 1 to %d", o.Seeds, maxPlacements)
	case o.TimeLimit <= 0 || o.TimeLimit > eda.TimeLimit:
		return fmt.Errorf("--time-limit cannot be %v; give more than 0s and at most %v", o.TimeLimit, eda.TimeLimit)
	}
	return errors.Join(checkChoices("target", synth.Targets(), string(c.options.Target)), checkChoices("side", bothSides(), c.sides...))
}

func (c *synthCommand) run(cmd *cobra.Command, args []string) error {
	bank, err := c.set.load(args[0])
	if err != nil {
		return err
	}
	if slices.Contains(c.sides, string(ir.Synthesis)) && cmd.Flags().Changed("side") {
		if err := checkSide(bank, ir.Synthesis, "leave out --side"); err != nil {
			return err
		}
	}
	target := c.options.Target
	if err := synth.Require(target); err != nil {
		return err
	}
	bank.Hardware.Target = cmp.Or(bank.Hardware.Target, target)
	report := &synth.Report{Name: bank.Name, Target: target, Device: synth.Device(target), TunedFor: bank.Hardware.Target}
	if err := c.measure(cmd, bank, report); err != nil {
		if late, ok := errors.AsType[*synth.TimeoutError](err); ok && late.Limit == c.options.TimeLimit && late.Limit < eda.TimeLimit {
			return fmt.Errorf("%w; raise --time-limit", err)
		} else if ok {
			return fmt.Errorf("%w; try one --side, or a lower hardware.samples_per_clock", err)
		}
		return err
	}
	text := []byte(report.Text())
	if c.json {
		if text, err = report.JSON(); err != nil {
			return err
		}
	}
	_, err = cmd.OutOrStdout().Write(text)
	return err
}

// measure fills in the chosen sides, at the same time.
func (c *synthCommand) measure(cmd *cobra.Command, bank *ir.Bank, report *synth.Report) error {
	group, ctx := errgroup.WithContext(cmd.Context())
	var printing sync.Mutex
	for side, figures := range map[ir.Side]**synth.Core{ir.Analysis: &report.Analysis, ir.Synthesis: &report.Synthesis} {
		if !slices.Contains(c.sides, string(side)) || bank.Graph(side) == nil {
			continue
		}
		measureSide := func() error {
			core, err := rtl.Build(bank, side)
			if err != nil {
				return err
			}
			options := c.options
			options.Progress = func(step string) {
				printing.Lock()
				defer printing.Unlock()
				fmt.Fprintf(cmd.ErrOrStderr(), "%s: %s\n", core.Module, step)
			}
			*figures, err = synth.MeasureCore(ctx, core, options)
			return err
		}
		group.Go(func() error { return guard(measureSide) })
	}
	return group.Wait()
}
