package pipeline

import (
	"fmt"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// lateClear clears the bank's delays in the clock after reset. An iCE40 flip-flop
// obeys its reset only while enabled, so the enable would otherwise pass an OR gate
// on its long way to a global buffer. Here it comes straight from a register or,
// with backpressure, is the one that the whole pipeline shares.
type lateClear struct {
	clearing netlist.Expr
	loads    map[int]netlist.Expr // by stage
}

// keepBetweenBlocks makes a pipeline register one of the bank's delays.
func (p *pipeline) keepBetweenBlocks(at tap) {
	w, stage := p.words[at], at.stage-1
	r := w.slice.Signal
	if r.Comment == "" {
		r.Comment = "a block's delay"
	}
	cleared := zeros(r.Bits, w.inverted).(netlist.Const)
	// Stage 0 may hold a block in the clock after reset.
	if p.lateClear == nil || stage == 0 || p.flow.advance != nil && !p.schedule.isCopy(at) {
		r.Enable, r.Initial = netlist.AllOf(p.flow.advance, p.flow.valid(stage)), cleared.Value
		return
	}
	setByReset := func(name string, value netlist.Expr, comment string) netlist.Expr {
		flag := p.module.Register(p.sections[0], name, 1)
		flag.Value, flag.Initial, flag.Comment = value, big.NewInt(1), comment
		return flag.All()
	}
	late := p.lateClear
	if late.clearing == nil {
		late.clearing = setByReset("clearing", netlist.Number(0, 1), "the clock after reset")
	}
	if p.flow.advance != nil {
		r.Value = holdInLogic(r, p.flow.valid(stage), late.clearing, w.inverted)
		return
	}
	if late.loads[stage] == nil {
		late.loads[stage] = setByReset(fmt.Sprintf("load%d", stage), p.flow.valid(stage-1), "that stage's delays take a block, or are cleared")
	}
	r.Enable, r.Value = late.loads[stage], netlist.Mux{If: late.clearing, Then: cleared, Else: r.Value}
}

// holdInLogic returns the next value of a register whose LUT is otherwise idle. It
// is written as gates, since Yosys would turn a multiplexer back into an enable.
func holdInLogic(r *netlist.Signal, load, clear netlist.Expr, clearsToOnes bool) netlist.Expr {
	loads, keeps := kit.Spread(load, r.Bits), kit.Spread(netlist.Invert(load), r.Bits)
	next := netlist.AnyOf(netlist.AllOf(loads, r.Value), netlist.AllOf(keeps, r.All()))
	if clearsToOnes {
		return netlist.AnyOf(next, kit.Spread(clear, r.Bits))
	}
	return netlist.AllOf(next, kit.Spread(netlist.Invert(clear), r.Bits))
}
