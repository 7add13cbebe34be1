package report

import (
	"bytes"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/emit/verilog"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

var sides = []ir.Side{ir.Analysis, ir.Synthesis}

// A variant is a bank, and those of its cores that were asked for.
type variant struct {
	bank  *ir.Bank
	cores map[ir.Side]*rtl.Core
}

func newVariant(bank *ir.Bank) *variant { return &variant{bank, map[ir.Side]*rtl.Core{}} }

// core returns nil if the bank has none; the command itself says why.
func (v *variant) core(side ir.Side) *rtl.Core {
	core, built := v.cores[side]
	if !built {
		core, _ = rtl.Build(v.bank, side)
		v.cores[side] = core
	}
	return core
}

// A trial compares a design with what it would be without one setting.
type trial struct {
	audit Audit
	*variant
	design *spec.Design
	path   string
}

// without returns nil if the design needs the setting.
func (t trial) without() *variant {
	bank, err := lower.Load(t.audit.Filename, t.audit.Source, append(slices.Clip(t.audit.Overrides), t.path+"=null"))
	if err != nil {
		return nil
	}
	return newVariant(bank)
}

func (t trial) sameCodes() bool {
	other := t.without()
	return other != nil && codesOf(t.bank) == codesOf(other.bank)
}

func (t trial) sameCores() bool {
	other := t.without()
	return other != nil && !slices.ContainsFunc(t.bank.Present(), func(side ir.Side) bool {
		with, without := t.core(side), other.core(side)
		return with == nil || without == nil || !bytes.Equal(circuitOf(with), circuitOf(without))
	})
}

// circuitOf returns a core's text without the header, which lists the settings.
func circuitOf(core *rtl.Core) []byte {
	core.Netlist.Header = nil
	return verilog.Print(core)
}

// pictureGraphs returns what the design's settings reach in a picture's analysis, beside its ladder.
func pictureGraphs(bank *ir.Bank) []*ir.Graph {
	if !bank.IsImage() {
		return nil
	}
	return append(slices.Clone(bank.Pyramid(ir.Analysis).Bands), bank.Frames.LadderAlong(ir.Rows))
}

func graphsOf(bank *ir.Bank) (graphs []*ir.Graph) {
	for _, side := range bank.Present() {
		graphs = append(graphs, bank.Graph(side))
	}
	return graphs
}

// codesOf returns a text that two banks share only if they give the same codes.
func codesOf(bank *ir.Bank) string {
	var text strings.Builder
	graphs := append(pictureGraphs(bank), graphsOf(bank)...)
	if bank.Frames != nil {
		graphs = append(graphs, bank.Frames.Ladder)
	}
	for _, g := range graphs {
		fmt.Fprintln(&text, g.Inputs, g.Outputs)
		for _, op := range operations(g) {
			op.Rounding = roundingThatCounts(op)
			fmt.Fprintln(&text, op)
		}
	}
	return text.String()
}

// roundingThatCounts returns "" for an operation whose result is whole, and one
// name for all the nearest roundings where odd denominators rule out a tie.
func roundingThatCounts(op ir.Op) ir.Rounding {
	coefficients := op.Coefficients()
	if op.Kind == ir.Scale {
		coefficients = []*big.Rat{op.Factor}
	}
	switch {
	case !slices.ContainsFunc(coefficients, func(c *big.Rat) bool { return !c.IsInt() }):
		return ""
	case op.Rounding.Nearest() && !slices.ContainsFunc(coefficients, func(c *big.Rat) bool { return c.Denom().Bit(0) == 0 }):
		return ir.HalfUp
	}
	return op.Rounding
}
