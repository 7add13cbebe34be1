package bundle

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fbhdl/fbhdl/internal/files/disk"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/verilator"
)

// Simulators lists the names that Verify takes.
func Simulators() []string { return []string{"verilator", "icarus", "ghdl"} }

// Result is a cross-check that passed.
type Result struct {
	Bank      string
	Simulator string
	Language  string
	// These count what was compared, as in testbench.Bench.
	Blocks, Frames, Beats int
	// OneSide is set if the bank has only an analysis core.
	OneSide bool
}

func (r Result) String() string {
	extent := fmt.Sprintf("%d blocks", r.Blocks)
	if r.Frames > 0 {
		extent = fmt.Sprintf("%d frames", r.Frames)
	} else if r.Beats > 0 {
		extent = fmt.Sprintf("a frame's first %d beats", r.Beats)
	}
	streams := "analysis, synthesis, and one wired to the other"
	if r.OneSide {
		streams = "analysis, which is its only side"
	}
	return fmt.Sprintf("PASS %s: %s in %s matches the model bit for bit on %s (%s)", r.Bank, r.Language, r.Simulator, extent, streams)
}

// MismatchError is the verdict of a testbench that ran and failed.
type MismatchError struct {
	Bank      string
	Simulator string
	Detail    string
}

func (e *MismatchError) Error() string {
	return fmt.Sprintf("FAIL %s in %s: %s", e.Bank, e.Simulator, e.Detail)
}

// sharedWriter lets a run and its heartbeat write to one place.
type sharedWriter struct {
	mutex sync.Mutex
	to    io.Writer
}

func (w *sharedWriter) Write(text []byte) (int, error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	return w.to.Write(text)
}

// GHDL prints a failed assertion after its place.
var failLine = regexp.MustCompile(`(?m)(?:^|failure\): )FAIL ([^\r\n]*)`)

// An assertion that only warns leaves the verdict as it is.
var warningLine = regexp.MustCompile(`(?m)^.*\((?:assertion|report) warning\)[^\r\n]*`)

// Verify runs the testbench in a temporary folder. A check that fails is a
// *MismatchError, and a tool that is not installed an *eda.MissingError.
func (b *Bundle) Verify(ctx context.Context, simulator string, progress io.Writer) (Result, error) {
	return b.Trace(ctx, simulator, "", nil, progress)
}

// Trace is Verify, and hands a waveform to keep, even if the check fails.
func (b *Bundle) Trace(ctx context.Context, simulator string, wave eda.Wave, keep func(io.Reader) error, progress io.Writer) (_ Result, err error) {
	if progress == nil {
		progress = io.Discard
	}
	progress = &sharedWriter{to: progress}
	language, extension, run := "Verilog", ".v", eda.TraceIcarus
	switch simulator {
	case "icarus":
	case "verilator":
		run = func(ctx context.Context, dir, top string, sources []string, wave eda.Wave) (string, error) {
			return verilator.Trace(ctx, dir, top, sources, b.mainFile(), string(wave), progress)
		}
	case "ghdl":
		language, extension, run = "VHDL", ".vhd", eda.TraceGHDL
	default:
		return Result{}, fmt.Errorf("unknown simulator %q; choose from %s", simulator, strings.Join(Simulators(), ", "))
	}
	if !b.has(extension) {
		return Result{}, fmt.Errorf("%s needs %s, which was not generated", simulator, language)
	}
	dir, err := os.MkdirTemp("", "fbhdl-")
	if err != nil {
		return Result{}, err
	}
	defer os.RemoveAll(dir)
	if err := disk.ReplaceAll(ctx, dir, b.Files); err != nil {
		return Result{}, err
	}
	fmt.Fprintf(progress, "simulating %s in %s\n", b.name, simulator)
	stop := eda.Heartbeat(func(elapsed time.Duration) {
		fmt.Fprintf(progress, "still simulating %s in %s, after %v\n", b.name, simulator, elapsed)
	})
	output, err := run(ctx, dir, b.bench.Top, b.sources(extension), wave)
	stop()
	if warnings := warningLine.FindAllString(output, -1); warnings != nil {
		fmt.Fprintf(progress, "%s warned %d times, first: %s\n", simulator, len(warnings), warnings[0])
	}
	if wave != "" && ctx.Err() == nil {
		ran := err == nil
		defer func() {
			file, openErr := os.Open(filepath.Join(dir, wave.File()))
			if openErr == nil {
				err = errors.Join(err, keep(file), file.Close())
			} else if ran {
				err = errors.Join(err, fmt.Errorf("%s wrote no waveform: %w", simulator, disk.Cause(openErr)))
			}
		}()
	}
	if err != nil {
		if failure := failLine.FindStringSubmatch(output); failure != nil {
			err = &MismatchError{b.name, simulator, failure[1]}
		}
		return Result{}, err
	}
	if !slices.Contains(strings.Split(strings.ReplaceAll(output, "\r", ""), "\n"), "PASS "+b.name) {
		return Result{}, fmt.Errorf("%s ended without a verdict:\n%s", simulator, output)
	}
	return Result{b.name, simulator, language, b.bench.Blocks, b.bench.Frames, b.bench.Beats, b.Synthesis == nil}, nil
}
