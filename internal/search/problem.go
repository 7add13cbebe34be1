// Package search finds linear-phase banks of high coding gain within a budget
// of adders and depth, by simulated annealing over dyadic ladders.
package search

import (
	"context"
	"errors"

	"github.com/fbhdl/fbhdl/internal/designfile"
	"github.com/fbhdl/fbhdl/internal/lattice"
)

// Problem is what to search for.
type Problem struct {
	Channels, Taps  int
	Type            int       // of the lattice, 1 or 2; 0 tries both
	Autocorrelation []float64 // of the source, at lags 0 to Taps-1
	// StopbandWeight is the decibels of coding gain that one unit of stopband
	// energy is worth: the share of a filter's energy in its stopband, averaged
	// over the filters.
	StopbandWeight float64
	// Vanishing is the zeros at DC of the analysis and the synthesis highpass
	// filters. {1, 0} is no DC leakage.
	Vanishing [2]int
	Adders    int
	Depth     int  // adders on the longest path; 0 for any
	Both      bool // the budget holds for synthesis too
	Frontier  bool // spread the effort over every adder count up to the budget
	Seed      uint64
	Effort    float64 // scales the work; 0 means 1
}

// Found is a bank, and the figures of its analysis core.
type Found struct {
	Lattice       lattice.LinearPhase
	Gain          float64 // coding gain in dB
	Adders, Depth int
}

// Check says why the problem cannot be solved, if that is plain from the start.
func (p Problem) Check() error { return nil }

// Run returns the best bank within the budget, and the front: by rising adders,
// each bank that beats all cheaper ones. progress may be nil; its calls do not
// overlap, done runs from 0 to 1, and best has no Adders until a bank is found.
// If ctx ends, Run returns the best so far with ctx's error.
func Run(ctx context.Context, p Problem, progress func(done float64, best Found)) (best Found, front []Found, err error) {
	return Found{}, nil, errors.New("the search is not built yet")
}

// File returns the bank as a design file that calls linear_phase. The caller
// adds a Header and a Description.
func (f Found) File(name string) designfile.File { return designfile.File{Name: name} }
