// Package synth measures a module's area and clock rate with open tools.
package synth

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/ir"
)

// The tools that give a clock rate.
var (
	NextPNR = eda.Tool{Program: "nextpnr-ice40", Debian: "nextpnr-ice40", Brew: "nextpnr-ice40"}
	OpenSTA = eda.Tool{Program: "sta", Debian: "opensta", Brew: "opensta"}
)

// Options say how to measure a module.
type Options struct {
	Target ir.Target
	// Seeds is how many placements the median clock rate is taken from; 0 means 1.
	Seeds int
	// TimeLimit bounds each run of a tool; 0 means eda.TimeLimit.
	TimeLimit time.Duration
	// Progress, if set, hears of each step, and of long ones again and again.
	Progress func(step string)
}

// Result is a module's figures. docs/benchmarks.md lists each key.
type Result struct {
	Cells     int `json:"cells"`
	LUTs      int `json:"luts"`
	FlipFlops int `json:"flip_flops"`
	RAMBlocks int `json:"ram_blocks"`
	DSPBlocks int `json:"dsp_blocks"`
	// Area is that of standard cells, in square micrometres.
	Area float64 `json:"area,omitempty"`
	// Fits is nil unless the target is one device.
	Fits *bool `json:"fits,omitempty"`
	// MHz and PeriodNS are from register to register, or 0 if a note says why not.
	MHz        float64     `json:"mhz,omitempty"`
	PeriodNS   float64     `json:"period_ns,omitempty"`
	Placements []Placement `json:"placements,omitempty"`
	// StuckSeeds ran out of time, and others took their place.
	StuckSeeds []int          `json:"stuck_seeds,omitempty"`
	CellTypes  map[string]int `json:"cell_types"`
	Notes      []string       `json:"notes"`

	multipliers int
}

// Placement is the clock rate that one seed gave.
type Placement struct {
	Seed int     `json:"seed"`
	MHz  float64 `json:"mhz"`
}

func (r *Result) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// Measure synthesises the top module of a Verilog text, and times it if the
// target allows. A module that does not fit its device is no error.
func Measure(ctx context.Context, verilog []byte, opts Options) (*Result, error) {
	if err := Require(opts.Target); err != nil {
		return nil, err
	}
	j, err := newJob(verilog, opts)
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(j.dir)
	return families[opts.Target].measure(ctx, j)
}

// job is a folder that holds design.v. The tools see only names of ours, so
// they never take a part of a path for a command or a pattern.
type job struct {
	Options
	dir string
}

func newJob(verilog []byte, opts Options) (*job, error) {
	opts.Seeds, opts.TimeLimit = max(opts.Seeds, 1), cmp.Or(opts.TimeLimit, eda.TimeLimit)
	if opts.Progress == nil {
		opts.Progress = func(string) {}
	}
	dir, err := os.MkdirTemp("", "fbhdl-synth-")
	if err != nil {
		return nil, err
	}
	j := &job{opts, dir}
	if err := j.write("design.v", verilog); err != nil {
		os.RemoveAll(dir)
		return nil, err
	}
	return j, nil
}

func (j *job) write(name string, text []byte) error {
	return os.WriteFile(filepath.Join(j.dir, name), text, 0o644)
}

func (j *job) read(name string) ([]byte, error) { return os.ReadFile(filepath.Join(j.dir, name)) }

// TimeoutError is the cause of stopping a tool that ran too long.
type TimeoutError struct{ Limit time.Duration }

func (e *TimeoutError) Error() string { return fmt.Sprintf("no result after %v", e.Limit) }

func (j *job) run(ctx context.Context, step string, limit time.Duration, tool eda.Tool, args ...string) (string, error) {
	ctx, cancel := context.WithTimeoutCause(ctx, limit, &TimeoutError{limit})
	defer cancel()
	j.Progress(step)
	defer eda.Heartbeat(func(elapsed time.Duration) { j.Progress(fmt.Sprintf("still %s, after %v", step, elapsed)) })()
	return tool.Run(ctx, j.dir, args...)
}
