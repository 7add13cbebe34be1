// Package synth measures a module's area and clock rate with open tools.
package synth

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/fbhdl/fbhdl/internal/eda"
)

var nextpnr = eda.Tool{Program: "nextpnr-ice40", Debian: "nextpnr-ice40", Brew: "nextpnr-ice40"}

const (
	packagePins = 206

	// nextpnr's router can loop for ever, so a placement that takes many times
	// longer than its size explains is tried again with a distant seed.
	baseLimit    = 20 * time.Second
	limitPerCell = 20 * time.Millisecond
	attempts     = 4
	seedStride   = 1000
)

// Result is the figures of one placement.
type Result struct {
	LogicCells int
	RAMBlocks  int
	MHz        float64 // of the slowest clock, from register to register
	Seed       int     // not the one asked for, if that one ran out of time
}

// Place maps the top module of a Verilog file to an iCE40 HX8K in the ct256
// package, then places and routes it once for each seed.
func Place(ctx context.Context, file string, seeds ...int) ([]Result, error) {
	if err := eda.Require(eda.Yosys, nextpnr); err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "fbhdl-synth-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	cells, err := mapCells(ctx, dir, file)
	if err != nil {
		return nil, err
	}
	results := make([]Result, len(seeds))
	for i, seed := range seeds {
		if results[i], err = route(ctx, dir, seed, baseLimit+time.Duration(cells)*limitPerCell); err != nil {
			return nil, err
		}
	}
	return results, nil
}

// mapCells writes netlist.json and counts its cells. Yosys reads a copy of the
// file, so that it never takes a part of the name for a command or a pattern.
func mapCells(ctx context.Context, dir, file string) (int, error) {
	source, err := os.ReadFile(file)
	if err != nil {
		return 0, err
	}
	if err := os.WriteFile(filepath.Join(dir, "design.v"), source, 0o644); err != nil {
		return 0, err
	}
	if _, err := eda.Yosys.Run(ctx, dir, "-q", "-p", "synth_ice40 -json netlist.json", "design.v"); err != nil {
		return 0, err
	}
	path := filepath.Join(dir, "netlist.json")
	netlist, err := os.ReadFile(path)
	if err != nil {
		return 0, err
	}
	netlist, cells, err := fitPins(netlist, packagePins)
	if err != nil {
		return 0, err
	}
	return cells, os.WriteFile(path, netlist, 0o644)
}

func route(ctx context.Context, dir string, seed int, limit time.Duration) (Result, error) {
	for range attempts {
		attempt, cancel := context.WithTimeout(ctx, limit)
		_, err := nextpnr.Run(attempt, dir, "--quiet", "--hx8k", "--package", "ct256", "--timing-allow-fail",
			"--json", "netlist.json", "--report", "report.json", "--seed", strconv.Itoa(seed))
		late := attempt.Err() != nil && ctx.Err() == nil
		cancel()
		if err == nil {
			return readReport(filepath.Join(dir, "report.json"), seed)
		}
		if !late {
			return Result{}, err
		}
		seed += seedStride
	}
	return Result{}, fmt.Errorf("%s did not finish in %v with any of %d seeds; try a smaller design", nextpnr.Program, limit, attempts)
}

func readReport(path string, seed int) (Result, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return Result{}, err
	}
	var report struct {
		Fmax        map[string]struct{ Achieved float64 }
		Utilization map[string]struct{ Used int }
	}
	if err := json.Unmarshal(text, &report); err != nil {
		return Result{}, fmt.Errorf("reading the report of %s: %w", nextpnr.Program, err)
	}
	if len(report.Fmax) == 0 {
		return Result{}, errors.New("the module has no clock rate, as no path joins two registers; register its ports")
	}
	result := Result{
		LogicCells: report.Utilization["ICESTORM_LC"].Used,
		RAMBlocks:  report.Utilization["ICESTORM_RAM"].Used,
		MHz:        math.Inf(1),
		Seed:       seed,
	}
	for _, clock := range report.Fmax {
		result.MHz = min(result.MHz, clock.Achieved)
	}
	return result, nil
}
