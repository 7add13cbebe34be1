// Package engine is the contract between a core's ports and the ways of
// computing a graph behind them.
package engine

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// An Engine adds the logic for a job to a module.
type Engine func(m *netlist.Module, job Job) (Result, error)

// ErrUnsuited is an engine's answer to a job that it cannot do at its rate.
var ErrUnsuited = errors.New("the engine cannot meet this rate")

// Job is a graph to compute, and the beats that feed it.
type Job struct {
	// Graph's block is a whole number of beats. Lanes that share a place in the
	// beat have the same width and signedness, on both sides.
	Graph *ir.Graph
	// Hardware has its Rate and Streams filled in.
	Hardware ir.Hardware
	// Advance is the bit that lets every register and memory change; it is nil
	// if nothing ever stalls. Clocks without it do not count as time.
	Advance netlist.Expr
	// Ready is the sink's, for an engine that makes its own Advance.
	Ready netlist.Expr
	// Taps is nil unless the graph has a filter that can be reloaded.
	Taps *Taps
	// Valid marks a beat. Beats are at least Rate.Clocks apart, and any gap may
	// be longer, inside a block too. Between beats the other inputs hold
	// anything, X included.
	Valid     netlist.Expr
	Codes     []netlist.Slice
	Sidebands []Sideband
	// ForgetsPast is set if no result that counts depends on the delays as reset
	// leaves them, and every stream's number is below Hardware.Streams.
	ForgetsPast bool
	// StreamsApart is set if one stream never has blocks in two clocks in a row.
	StreamsApart bool
	Trace        *Trace
}

// Taps is the stream that reloads a filter. No stall stops it, and the engine settles Ready.
type Taps struct {
	Valid, Ready netlist.Expr
	Code         netlist.Slice
}

// Sideband returns the sideband of a name, which the job must have.
func (j Job) Sideband(name string) netlist.Slice {
	return j.Sidebands[slices.IndexFunc(j.Sidebands, func(s Sideband) bool { return s.Name == name })].Bits
}

// Sideband is a word that goes from a block's last input beat to its output beats.
type Sideband struct {
	Name string // Last, User or ID
	Bits netlist.Slice
}

// The sidebands' names, which are those of their ports after the t.
const (
	Last = "last" // set only on a block's last output beat
	User = "user"
	ID   = "id" // the stream, which selects the bank's delays
	// Begun is on no port. It says that the stream has had a block since reset, which
	// spares an engine a flag for each stream.
	Begun = "begun"
)

// Result is an engine's output beats, which keep the spacing that the input
// beats must. A block's beats need no further input to come out.
type Result struct {
	// Valid, Codes and Sidebands are wiring from registers. Each code has the
	// width of its format.
	Valid            netlist.Expr
	Codes, Sidebands []netlist.Expr
	// Busy, if set, is a bit that keeps the next beat waiting.
	Busy netlist.Expr
	// Advance, if set, drives the job's. The engine then holds its beats until the
	// job's Ready takes them, in a queue of so many.
	Advance netlist.Expr
	Queued  int
	// Chain is set by the engine of that name.
	Chain *Chain
	// Latency counts the clocks from a block's first beat in to its first beat
	// out, at the full rate.
	Latency int
	// Adders and Depth are those of a block, however often each adder is used.
	Adders, Depth int
	// Summary describes the structure in one line, and Legend its names.
	Summary string
	Legend  []string
}

// IndexBits returns the width of a number below count, which is at least one.
func IndexBits(count int) int { return max(bits.Len(uint(count-1)), 1) }
