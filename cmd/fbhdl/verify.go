package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/output/junit"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/formal"
)

var simulators = bundle.Simulators()

type verifyCommand struct {
	set         settings
	stimulus    stimulus
	simulators  []string
	formal      bool
	limit       time.Duration
	wave, junit string
}

func newVerify() *cobra.Command {
	var c verifyCommand
	cmd := &cobra.Command{
		Use:   "verify DESIGN",
		Short: "Simulate the cores and compare every bit with the golden model",
		Example: `  fbhdl verify liftlt2
  fbhdl verify mine.hcl --sim verilator,icarus,ghdl --input samples.csv
  fbhdl verify bindct8 --formal --junit report.xml
  fbhdl verify haar --sim icarus --wave haar.fst`,
		Args:    operands("DESIGN"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	c.stimulus.addTo(cmd)
	cmd.Flags().StringSliceVar(&c.simulators, "sim", simulators[:1], "the simulators, as a comma `LIST` from "+strings.Join(simulators, ", "))
	cmd.Flags().BoolVar(&c.formal, "formal", false, "also prove that the Verilog equals the VHDL and that the AXI4-Stream rules hold")
	cmd.Flags().DurationVar(&c.limit, "formal-limit", 5*time.Minute, "stop each run of a proof tool after `TIME`, such as 90s or 20m")
	cmd.Flags().StringVar(&c.wave, "wave", "", "keep a waveform, pass or fail, in `FILE`: .vcd, .fst, or from GHDL .ghw")
	cmd.Flags().StringVar(&c.junit, "junit", "", "write a JUnit XML report, pass or fail, to `FILE`")
	return cmd
}

func (c *verifyCommand) check(cmd *cobra.Command, args []string) error {
	given := cmd.Flags().Changed
	switch format := c.waveFormat(); {
	case given("formal-limit") && !c.formal:
		return errors.New("--formal-limit needs --formal")
	case c.limit <= 0 || c.limit > eda.TimeLimit:
		return fmt.Errorf("--formal-limit must be above 0s and at most %v, not %v", eda.TimeLimit, c.limit)
	case given("wave") && !slices.Contains([]eda.Wave{eda.VCD, eda.FST, eda.GHW}, format):
		return errors.New("--wave needs a file that ends in .vcd, .fst or .ghw")
	case format == eda.GHW && !slices.Equal(c.simulators, []string{"ghdl"}):
		return errors.New("only GHDL writes .ghw: give --sim ghdl, or a file that ends in .vcd or .fst")
	case given("junit") && (c.junit == "" || c.junit == stdio):
		return errors.New("--junit needs a file's name")
	case given("junit") && filepath.Clean(c.junit) == filepath.Clean(c.wave):
		return errors.New("--junit and --wave name the same file")
	}
	for _, output := range []string{c.junit, c.wave} {
		if output != "" && checkOutput(output, args[0], c.stimulus.input) != nil {
			return fmt.Errorf("%s is an input, and would be overwritten; choose another file", output)
		}
	}
	return checkChoices("sim", simulators, c.simulators...)
}

func (c *verifyCommand) waveFormat() eda.Wave {
	return eda.Wave(strings.ToLower(strings.TrimPrefix(filepath.Ext(c.wave), ".")))
}

func (c *verifyCommand) run(cmd *cobra.Command, args []string) error {
	// Reports often go to a folder that a fresh checkout lacks.
	for _, output := range []string{c.junit, c.wave} {
		if err := os.MkdirAll(filepath.Dir(output), 0o777); err != nil {
			return fileError("write", output, err)
		}
	}
	suite := strings.TrimSuffix(filepath.Base(args[0]), ".hcl")
	cases, err := c.runCases(cmd, args[0], suite)
	if err := cmd.Context().Err(); err != nil {
		return err
	}
	if err != nil {
		cases = append(cases, junit.Case{Class: suite, Name: "setup", Err: err})
	}
	var errs []error
	for _, c := range cases {
		errs = append(errs, c.Err)
	}
	if c.junit != "" {
		text, err := junit.Report(suite, cases)
		if err == nil {
			err = writeBytes(cmd, c.junit, text)
		}
		errs = append(errs, err)
	}
	return errors.Join(errs...)
}

// runCases tries every simulator, since which ones fail points to the cause.
func (c *verifyCommand) runCases(cmd *cobra.Command, design, suite string) (cases []junit.Case, err error) {
	d, err := c.set.open(design)
	if err != nil {
		return nil, err
	}
	bank, err := c.stimulus.load(cmd, d)
	if err != nil {
		return nil, err
	}
	if c.formal {
		if err := formal.Require(); err != nil {
			return nil, err
		}
	}
	b, err := c.stimulus.build(bank, bundle.Options{
		Verilog: slices.Contains(c.simulators, "verilator") || slices.Contains(c.simulators, "icarus"),
		VHDL:    slices.Contains(c.simulators, "ghdl"),
	})
	if err != nil {
		return nil, err
	}
	for _, simulator := range c.simulators {
		if err := cmd.Context().Err(); err != nil {
			return nil, err
		}
		start := time.Now()
		verdict, err := c.simulate(cmd, b, simulator)
		cases = append(cases, junit.Case{
			Class: suite, Name: simulator, Time: time.Since(start), Output: verdict,
			Err: err, Refuted: errors.As(err, new(*bundle.MismatchError)),
		})
	}
	if !c.formal {
		return cases, nil
	}
	for _, side := range bank.Present() {
		log := claimLog{progress: cmd.ErrOrStderr()}
		results, err := formal.Prove(cmd.Context(), bank, side, c.limit, &log)
		if err := cmd.Context().Err(); err != nil {
			return nil, err
		}
		cases = append(cases, log.cases(suite+"."+string(side), results, err)...)
		for _, result := range results {
			if _, err := fmt.Fprintln(cmd.OutOrStdout(), result); err != nil {
				return cases, err
			}
		}
	}
	return cases, nil
}

func (c *verifyCommand) simulate(cmd *cobra.Command, b *bundle.Bundle, simulator string) (verdict string, err error) {
	path := c.wave
	if extension := filepath.Ext(path); len(c.simulators) > 1 {
		path = strings.TrimSuffix(path, extension) + "_" + simulator + extension
	}
	result, err := b.Trace(cmd.Context(), simulator, c.waveFormat(), func(wave io.Reader) error {
		err := writeOutput(cmd, path, func(w io.Writer) error {
			_, err := io.Copy(w, wave)
			return err
		})
		if err == nil {
			fmt.Fprintln(cmd.ErrOrStderr(), "wrote", path)
		}
		return err
	}, cmd.ErrOrStderr())
	if err != nil {
		return "", err
	}
	verdict = strings.TrimRight(result.String(), "\n")
	_, err = fmt.Fprintln(cmd.OutOrStdout(), verdict)
	return verdict, err
}
