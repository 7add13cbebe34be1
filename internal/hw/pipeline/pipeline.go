package pipeline

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// pipeline lays a scheduled datapath out as logic and registers.
type pipeline struct {
	module    *netlist.Module
	graph     *datapath.Graph
	lateClear *lateClear // nil if reset clears the delays itself
	twins     map[tap]datapath.Bits
	streams   *streamStore // nil for one stream
	schedule  schedule
	inverted  polarity
	flow      flow
	sections  []*netlist.Section // by stage
	words     map[tap]word
}

// flow is what moves a pipeline.
type flow struct {
	advance netlist.Expr                 // every stage moves on; nil for always
	valid   func(stage int) netlist.Expr // the stage holds a block
}

// lay builds every stage from the inputs' bits, and returns the outputs' bits.
func (p *pipeline) lay(inputs []netlist.Slice) []netlist.Expr {
	p.words = map[tap]word{}
	p.sections = []*netlist.Section{p.module.Section("Input registers")}
	for stage := 1; stage < p.schedule.latency; stage++ {
		p.sections = append(p.sections, p.module.Section(fmt.Sprintf("Stage %d", stage)))
	}
	for i, n := range p.graph.Inputs {
		p.words[tap{node: n, stage: 0}] = word{slice: inputs[i]}
	}
	for _, n := range p.graph.Nodes {
		p.layNode(n)
	}
	if p.streams != nil {
		p.streams.connect()
	}
	var outputs []netlist.Expr
	for _, out := range p.graph.Outputs {
		outputs = append(outputs, p.reader(p.schedule.latency)(out.Read(), false))
	}
	return outputs
}

// in returns the circuit of a stage.
func (p *pipeline) in(stage int) kit.Circuit {
	return kit.Circuit{Module: p.module, Section: p.sections[stage], Tick: p.flow.advance}
}

func (p *pipeline) reader(stage int) reader {
	return func(r datapath.Read, complement bool) netlist.Expr {
		if r.Stored(r.Bits).Count() == 0 {
			return word{}.read(r, complement)
		}
		return p.words[p.schedule.tap(r.Node, stage)].read(r, complement)
	}
}

// held returns the bits of a node that are read in a stage or after it.
func (p *pipeline) held(n *datapath.Node, stage int) datapath.Bits {
	var bits datapath.Bits
	for _, u := range p.schedule.uses[n.ID] {
		if p.schedule.stage[u.reader]+u.later >= stage {
			bits = bits.Union(u.bits)
		}
	}
	return bits
}

func (p *pipeline) registerBits() (bits int) {
	for _, n := range p.graph.Nodes {
		for stage := p.schedule.stage[n.ID] + 1; p.held(n, stage).Count() > 0; stage++ {
			bits += p.held(n, stage).Count() + p.twins[tap{n, stage, true}].Count()
		}
	}
	return bits
}

func (p *pipeline) layNode(n *datapath.Node) {
	stage := p.schedule.stage[n.ID]
	first := stage + 1
	switch {
	case n.Kind == datapath.Memory && p.streams != nil:
		p.streams.declare(n)
	case n.Kind == datapath.Input || n.Kind == datapath.Memory:
	case p.readAtOnce(n):
		at := tap{node: n, stage: stage}
		wire := kit.Noted(p.in(stage).Wire(p.name(at, "_next"), p.logic(at)), n.Source)
		p.words[at] = word{wire, n.Needed.Low, p.inverted[at]}
	default:
		at := tap{node: n, stage: first}
		p.register(at, n.Needed, p.logic(at)).Comment = n.Source
		first++
	}
	for next := first; p.held(n, next).Count() > 0; next++ {
		p.copy(tap{node: n, stage: next}, p.held(n, next))
	}
	p.layTwins(n)
	if n.Kind == datapath.Memory && p.streams == nil {
		at := p.schedule.tap(n, stage)
		p.keepBetweenBlocks(at)
		if at.twin = true; p.twins[at].Count() > 0 {
			p.keepBetweenBlocks(at)
		}
	}
}

func (p *pipeline) copy(at tap, bits datapath.Bits) {
	before := p.words[p.schedule.tap(at.node, at.stage-1)]
	p.register(at, bits, netlist.InvertIf(before.inverted != p.inverted[at], before.part(bits)))
}

// readAtOnce reports whether logic in the node's own stage reads it.
func (p *pipeline) readAtOnce(n *datapath.Node) bool {
	for _, u := range p.schedule.uses[n.ID] {
		if p.schedule.stage[u.reader]+u.later == p.schedule.stage[n.ID] {
			return true
		}
	}
	return false
}

func (p *pipeline) name(at tap, suffix string) string {
	if p.inverted[at] {
		suffix += "_n"
	}
	return at.node.Name + suffix
}

func (p *pipeline) register(at tap, bits datapath.Bits, value netlist.Expr) *netlist.Signal {
	suffix := ""
	if clocks := at.stage - p.schedule.stage[at.node.ID] - 1; clocks > 0 {
		suffix = fmt.Sprintf("_d%d", clocks)
	}
	r := p.in(at.stage-1).Register(p.name(at, suffix), bits.Count())
	r.Value = value
	p.words[at] = word{r.All(), bits.Low, p.inverted[at]}
	return r
}

// logic returns a node's needed bits as its first tap holds them.
func (p *pipeline) logic(at tap) netlist.Expr {
	n := at.node
	read, complement := p.reader(p.schedule.stage[n.ID]), p.inverted[at]
	switch n.Kind {
	case datapath.Rounder:
		return netlist.InvertIf(complement, roundsUp(n, read))
	case datapath.Limiter:
		return saturated(p.in(p.schedule.stage[n.ID]), n, read, complement)
	case datapath.Multiplier:
		x := read(n.Reads()[0], false)
		factor := netlist.Const{Value: n.Factor, Bits: n.Factor.BitLen() + 1}
		wire := p.in(p.schedule.stage[n.ID]).Wire(n.Name+"_product", netlist.Product{A: x, B: factor})
		return netlist.InvertIf(complement, wire.Part(n.Needed.Low, n.Needed.End))
	case datapath.Selector:
		return netlist.Mux{
			If:   read.bits(n.Carry.Of, 0, 1),
			Then: read(datapath.Read{Operand: n.B, Bits: n.Needed}, complement),
			Else: read(datapath.Read{Operand: n.A, Bits: n.Needed}, complement),
		}
	case datapath.Wrapper:
		return read(datapath.Read{Operand: n.A, Bits: n.Needed}, complement)
	case datapath.Adder:
		plan := n.Plan()
		return netlist.Join(read(plan.Sign, complement), p.added(at), read(plan.Passed, complement))
	default:
		panic(fmt.Sprintf("pipeline: no logic for a node of kind %d", n.Kind))
	}
}

// added returns the needed bits that an adder's carry chain makes, if any.
func (p *pipeline) added(at tap) netlist.Expr {
	n, plan := at.node, at.node.Plan()
	if plan.Added.Count() == 0 {
		return nil
	}
	own := tap{node: n, stage: chainStage}
	sum, skipped := chain(n, p.chainReader(n), p.inverted[own])
	if at.twin {
		sum, skipped = disguised(sum), skipped+1
	}
	var bits netlist.Expr = sum
	if skipped += max(n.Needed.Low-plan.Added.Low, 0); skipped >= sum.Width() {
		return nil
	} else if skipped > 0 {
		c := p.in(p.schedule.stage[n.ID])
		wire := c.Wire(p.name(own, "_sum"), sum)
		if bits = wire.Part(skipped, wire.Bits); n.Jams && n.Needed.Low == 1 {
			either := netlist.AnyOf
			if p.inverted[own] {
				either = netlist.AllOf
			}
			bits = netlist.Join(wire.Part(skipped+1, wire.Bits), c.Wire(p.name(own, "_odd"), either(wire.Bit(skipped), wire.Bit(skipped-1))))
		}
	}
	return netlist.InvertIf(p.inverted[own] != p.inverted[at], bits)
}
