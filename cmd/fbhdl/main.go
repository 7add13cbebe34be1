// Command fbhdl turns a filter bank, written in HCL, into Verilog and VHDL.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
)

const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130

	// interruptGrace is how long a cancelled command has to clean up.
	interruptGrace = 2 * time.Second
)

func main() {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C kills at once
		time.Sleep(interruptGrace)
		os.Exit(exitInterrupted)
	})
	os.Exit(execute(ctx, newRoot(), os.Stderr))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "fbhdl",
		Short: "Turn a filter bank into verified Verilog and VHDL",
		Long: `fbhdl turns a filter bank, written in HCL, into an analysis core and a synthesis
core. Each equals its model bit for bit.

DESIGN is a design file, or a name from "fbhdl list".`,
		Example: `  fbhdl list
  fbhdl gen liftlt2 -o out
  fbhdl verify liftlt2 --set input.bits=12`,
		Version:           version(),
		SilenceErrors:     true,
		SilenceUsage:      true,
		PersistentPreRunE: checkOutputNames,
	}
	root.AddCommand(newList(), newShow(), newGen(), newVerify(), newSim(), newFilters(), newReport(), newSynth(), newImport(), newDesign(), newCodec())
	root.SetFlagErrorFunc(explainFlag)
	addBuiltins(root)
	eachCommand(root, readAsDecimal)
	return root
}

// release is set by the linker, from the Makefile's VERSION.
var release string

// version is otherwise what the go command recorded.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// execute runs the command line, prints any error and returns the exit code.
func execute(ctx context.Context, root *cobra.Command, stderr io.Writer) int {
	var cmd *cobra.Command
	err := guard(func() (err error) {
		cmd, err = root.ExecuteContextC(ctx)
		return err
	})
	if err == nil {
		return 0
	}
	if ctx.Err() != nil {
		fmt.Fprintln(stderr, "fbhdl: interrupted")
		return exitInterrupted
	}
	message := strings.TrimRight(err.Error(), "\n")
	if errors.As(err, new(failure)) {
		fmt.Fprintln(stderr, message)
		return exitFailure
	}
	fmt.Fprintf(stderr, "fbhdl: %s\nRun \"%s --help\" for usage.\n", message, cmd.CommandPath())
	return exitUsage
}

// failure is an error from a command's work. Any other is one of usage: from
// cobra, or from a command's PreRunE, which is where flags are checked.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

// action makes a command's RunE.
func action(work func(cmd *cobra.Command, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		if err := work(cmd, args); err != nil {
			return failure{err}
		}
		return nil
	}
}

// guard turns a panic into an error. Each goroutine needs its own.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			detail := "Set FBHDL_DEBUG=1 to see where it happened."
			if os.Getenv("FBHDL_DEBUG") != "" {
				detail = string(debug.Stack())
			}
			err = failure{fmt.Errorf("fbhdl: internal error: %v\nThis is a fault in fbhdl; please report it with the command and the design.\n%s", cause, detail)}
		}
	}()
	return work()
}
