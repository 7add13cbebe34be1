// Package spec reads a design file into a checked description with source
// ranges.
package spec

import (
	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/banks/pseudoqmf"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/ir"
)

// Design is a bank as its file states it, with every default filled in.
type Design struct {
	Name        string
	Description string
	Channels    int
	// Hop counts the samples of a block, or is 0 if they are as many as the channels.
	Hop int
	// Spare counts the lanes after the channels.
	Spare int
	// Multiplicity is how many leading channels are lowpass.
	Multiplicity int
	// StopbandEdge is in bands off a filter's centre, or 0 if the file has none.
	StopbandEdge float64
	// Transmultiplexer is role = "transmultiplexer".
	Transmultiplexer bool
	// SymbolBits is input.bits if that is a list, with a width for each channel.
	SymbolBits []int
	Frames     Frames
	Square     Square
	Tree       Tree
	Input      Input
	Arithmetic Arithmetic
	Output     Output
	Hardware   ir.Hardware
	Steps      []ladder.Step
	// Chain, if set, stands in for the Steps.
	Chain *Chain
	// Synthesis is nil unless the design states that side, and SynthesisChain stands in for it.
	Synthesis      *[]ladder.Step
	SynthesisChain *Chain
	// PseudoQMF holds the sides whose steps are one.
	PseudoQMF map[ir.Side]pseudoqmf.Side

	sources map[string][]byte
	places  map[string]hcl.Range
}

// Input is the format of the samples.
type Input struct {
	Bits   int
	Signed bool
	// Complex makes each sample a pair, I and then Q.
	Complex bool
	// LevelShift has the ports carry unsigned what the steps take as Signed.
	LevelShift bool
}

// Style says where a lift rounds.
type Style int

// The styles of arithmetic.
const (
	RoundSum  Style = iota // once, by Arithmetic.Rounding
	RoundEach              // "shift": each signed power of two floors apart
	RoundNone              // "exact": the grid gets finer instead
)

// Arithmetic says how steps round.
type Arithmetic struct {
	Style Style
	// Rounding is Floor under RoundEach and HalfUp under RoundNone.
	Rounding ir.Rounding
	// Unbiased has synthesis round its own ties to odd too, where it would floor or round up.
	Unbiased     bool
	FractionBits int
	// CoefficientBits is nil when coefficients stay exact.
	CoefficientBits *int
}

var roundings = []ir.Rounding{ir.Floor, ir.HalfUp, ir.HalfDown, ir.HalfToZero, ir.HalfFromZero, ir.HalfEven, ir.HalfOdd, "unbiased", "shift", "exact"}

// With returns the arithmetic under a rounding as a design spells it, or for "" as it is.
func (a Arithmetic) With(rounding string) Arithmetic {
	if rounding != "" {
		a.Unbiased = rounding == "unbiased"
	}
	switch rounding {
	case "":
	case "unbiased":
		a.Style, a.Rounding = RoundSum, ir.HalfOdd
	case "shift":
		a.Style, a.Rounding = RoundEach, ir.Floor
	case "exact":
		a.Style, a.Rounding = RoundNone, ir.HalfUp
	default:
		a.Style, a.Rounding = RoundSum, ir.Rounding(rounding)
	}
	return a
}

// Output says how the subbands are cut. Its zero value is lossless.
type Output struct {
	Bits         int  // 0 keeps every bit
	FractionBits *int // nil drops as few low bits as the worst case allows
	Wrap         bool // overflow = "wrap"
	Normalize    bool
}
