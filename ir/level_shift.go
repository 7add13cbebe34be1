package ir

import (
	"math/big"
	"slices"
)

// Offset returns what a Recentre adds.
func (op Op) Offset() *big.Int {
	return new(big.Int).Sub(op.Limit.recentred().Min(), op.Limit.Min())
}

func (f Format) recentred() Format {
	f.Signed = !f.Signed
	return f
}

func undoRecentre(op Op) Op {
	op.Limit = op.Limit.recentred()
	return op
}

// recentring returns the graph that takes each lane from its format to the one of the other sign.
func recentring(formats []Format) *Graph {
	g := &Graph{Inputs: formats}
	for lane, f := range formats {
		g.Ops = append(g.Ops, Op{Kind: Recentre, Lanes: []int{lane}, Limit: f, Source: "input.level_shift"})
		g.Outputs = append(g.Outputs, f.recentred())
	}
	return g
}

// LevelShifted returns a bank of signed samples as one whose ports carry them unsigned.
func (b *Bank) LevelShifted() *Bank { return b.withLevelShift(true) }

// Centred undoes LevelShifted, and returns any other bank as it is.
func (b *Bank) Centred() *Bank { return b.withLevelShift(false) }

func (b *Bank) withLevelShift(on bool) *Bank {
	if b.LevelShift == on {
		return b
	}
	changed := *b
	changed.LevelShift = on
	for side, g := range map[Side]**Graph{Analysis: &changed.Analysis, Synthesis: &changed.Synthesis} {
		if *g != nil {
			samples := (*g).Outputs
			if b.takesSamples(side) {
				samples = (*g).Inputs
			}
			*g = (*g).withLevelShift(on, b.takesSamples(side), len(samples))
		}
	}
	return &changed
}

func (b *Bank) takesSamples(side Side) bool { return (side == Synthesis) == b.Transmultiplexer }

// withLevelShift adds the shift to the first lanes of a graph's input or its output, or takes it away.
func (g *Graph) withLevelShift(on, atInput bool, lanes int) *Graph {
	changed := *g
	port := &changed.Outputs
	if atInput {
		port = &changed.Inputs
	}
	shift := recentring((*port)[:lanes])
	if *port = slices.Concat(shift.Outputs, (*port)[lanes:]); atInput {
		shift = recentring(shift.Outputs)
	}
	if g.Stages == nil {
		changed.Ops = withEnd(g.Ops, shift.Ops, on, atInput)
		return &changed
	}
	each := Pointwise(recentring(shift.Inputs[:1]))
	each.Groups = lanes
	stages := withEnd(g.Stages.Stages, []Stage{{Action: each, Source: "the level shift"}}, on, atInput)
	changed.Stages = Chain(g.Channels(), changed.Inputs[0], changed.Outputs[0], stages).Stages
	return &changed
}

// withEnd returns a list with or without some items at its start or its end.
func withEnd[T any](list, items []T, with, atStart bool) []T {
	switch {
	case with && atStart:
		return slices.Concat(items, list)
	case with:
		return slices.Concat(list, items)
	case atStart:
		return list[len(items):]
	}
	return list[:len(list)-len(items)]
}

// atPorts returns one of the programs of the bank's Stages, with any level shift.
func (b *Bank) atPorts(side Side, p *Program) *Program {
	if p == nil || !b.LevelShift {
		return p
	}
	if k, ok := p.Stages[0].Action.(*Kernel); ok && len(p.Stages) == 1 {
		k = new(*k)
		k.Graph = k.Graph.withLevelShift(true, b.takesSamples(side), k.Takes)
		return k.Alone()
	}
	if !b.takesSamples(side) {
		shifted, out := &Program{Inputs: p.Inputs, Stages: slices.Clip(p.Stages)}, p.Outputs[0]
		shift := recentring(out.Formats)
		shifted.Output(shifted.Add("the level shift", Pointwise(shift), out.Stream)[0], out.Size, shift.Outputs...)
		return shifted
	}
	shifted, in := new(Program), p.Inputs[0]
	shift := recentring(recentring(in.Formats).Outputs)
	shifted.Add("the level shift", Pointwise(shift), shifted.Input(in.Size, shift.Inputs...))
	for _, s := range p.Stages {
		later := slices.Clone(s.In)
		for i := range later {
			later[i]++
		}
		shifted.Add(s.Source, s.Action, later...)
	}
	for _, out := range p.Outputs {
		shifted.Output(out.Stream+1, out.Size, out.Formats...)
	}
	return shifted
}

// PixelGraph returns a side's Pyramid.Pixel with any level shift. It is nil if there is neither.
func (b *Bank) PixelGraph(side Side) *Graph {
	g := b.Pyramid(side).Pixel
	if !b.LevelShift {
		return g
	}
	if g == nil {
		pixel := slices.Repeat([]Format{b.Stages.Picture.Pixel}, b.Stages.Picture.Components)
		g = &Graph{Inputs: pixel, Outputs: pixel}
	}
	return g.withLevelShift(true, b.takesSamples(side), g.Channels())
}

// Pointwise returns the kernel that runs a graph on each block of one signal.
func Pointwise(g *Graph) *Kernel {
	return &Kernel{Graph: g, Takes: g.Channels(), Gives: g.Channels(), Groups: 1}
}
