package datasheet

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	maxSectionLanes = 12
	outlineHeight   = 480 // pixels, at most
	outlineMargin   = 10
	maxBranches     = 20000
)

// firstSection returns the start of a ladder on the lanes that its first branch
// joins, for as long as they meet only a few others, and those lanes' inputs.
// It follows each lane through any reordering.
func firstSection(g *ir.Graph) (part *ir.Graph, inputs []int) {
	inputOf, group := ladder.Span(0, g.Lanes()), ladder.Span(0, g.Lanes())
	var ops []ir.Op
	seed := -1
	for _, op := range g.Ops[:min(len(g.Ops), maxBranches)] {
		if op.Kind == ir.Permute {
			ir.Reorder(op, inputOf)
			continue
		}
		op = renumbered(op, func(lane int) int { return inputOf[lane] })
		lanes := lanesOf(op)
		if seed < 0 && len(lanes) > 1 {
			seed = lanes[0]
		}
		joined := slices.Clone(group)
		for input := range joined {
			if slices.ContainsFunc(lanes, func(lane int) bool { return group[lane] == group[input] }) {
				joined[input] = group[lanes[0]]
			}
		}
		if seed >= 0 && sizeOf(joined, joined[seed]) > maxSectionLanes {
			break
		}
		ops, group = append(ops, op), joined
	}
	ops = slices.DeleteFunc(ops, func(op ir.Op) bool { return seed < 0 || group[op.Lanes[0]] != group[seed] })
	// In the order of their first branches, lanes lie next to those they meet.
	for _, op := range ops {
		lanes := lanesOf(op)
		for _, lane := range slices.Sorted(slices.Values(lanes)) {
			if slices.Min(lanes) < slices.Max(lanes) && !slices.Contains(inputs, lane) {
				inputs = append(inputs, lane)
			}
		}
	}
	part = &ir.Graph{Inputs: make([]ir.Format, len(inputs)), Outputs: make([]ir.Format, len(inputs))}
	for _, op := range ops {
		if slices.Contains(inputs, op.Lanes[0]) {
			part.Ops = append(part.Ops, renumbered(op, func(input int) int { return slices.Index(inputs, input) }))
		}
	}
	return part, inputs
}

func sizeOf(groups []int, group int) (size int) {
	for _, g := range groups {
		if g == group {
			size++
		}
	}
	return size
}

func renumbered(op ir.Op, number func(lane int) int) ir.Op {
	op.Lanes, op.Terms = slices.Clone(op.Lanes), slices.Clone(op.Terms)
	for i, lane := range op.Lanes {
		op.Lanes[i] = number(lane)
	}
	for i, term := range op.Terms {
		op.Terms[i].Lane = number(term.Lane)
	}
	return op
}

// branch carries one lane to another within a stage.
type branch struct{ stage, from, to int }

// branchesOf puts each operation in the first stage after all that it depends on.
// It stops at maxBranches, and returns how many operations it took.
func branchesOf(g *ir.Graph) (byColor map[string][]branch, stages, taken int) {
	byColor, next, count := map[string][]branch{}, make([]int, g.Lanes()), 0
	for ; taken < len(g.Ops) && count < maxBranches; taken++ {
		op, stage := g.Ops[taken], 0
		for _, lane := range lanesOf(op) {
			stage = max(stage, next[lane])
		}
		for _, lane := range lanesOf(op) {
			next[lane] = stage + 1
		}
		add := func(color string, from, to int) {
			byColor[color], count = append(byColor[color], branch{stage, from, to}), count+1
		}
		switch a := op.Lanes[0]; {
		case op.Kind == ir.Lift || op.Kind == ir.Fir:
			for _, from := range slices.Compact(lanesOf(op)[1:]) {
				add(chart.Color(0), from, a)
			}
		case isButterfly(op):
			add(chart.Color(1), a, op.Lanes[1])
			add(chart.Color(1), op.Lanes[1], a)
		case op.Kind == ir.Permute:
			for i, to := range op.Lanes {
				add(wire, op.From[i], to)
			}
		case op.Kind == ir.Delay:
			add(chart.Color(2), a, a)
		default:
			add(chart.Color(3), a, a)
		}
	}
	return byColor, slices.Max(next), taken
}

// outlineFigure draws a large ladder as a flow graph, without its coefficients.
func outlineFigure(g *ir.Graph) Figure {
	byColor, stages, taken := branchesOf(g)
	figure := Figure{Name: "ladder_outline", Caption: fmt.Sprintf("The analysis ladder in outline, in %d stages: "+
		"lifts are blue, butterflies orange, delays green, scales purple and reorderings grey", stages)}
	if taken < len(g.Ops) {
		figure.Note = fmt.Sprintf("These are the first %d of %d operations.", taken, len(g.Ops))
	}
	pitch, width := min(lanePitch, outlineHeight/float64(g.Lanes()-1)), staveWidth/float64(stages)
	y := func(lane int) float64 { return outlineMargin + pitch*float64(lane) }
	p := pen{top: int(y(g.Lanes()-1)) + outlineMargin}
	for _, lane := range spread(ladder.Span(0, g.Lanes()), 16) {
		at := int(y(lane))
		p.text(ladderMargin-5, at+3, "end", fmt.Sprint("x", lane))
		p.line(ladderMargin, at, ladderWidth-ladderMargin, at, "#e0e5ea")
		p.text(ladderWidth-ladderMargin+5, at+3, "start", fmt.Sprint("y", lane))
	}
	for _, color := range slices.Sorted(maps.Keys(byColor)) {
		var path strings.Builder
		for _, b := range byColor[color] {
			fmt.Fprintf(&path, "M%.1f %.1fl%.2f %.1f", ladderMargin+width*float64(b.stage), y(b.from), width, y(b.to)-y(b.from))
		}
		fmt.Fprintf(&p, `<path d="%s" fill="none" stroke="%s" stroke-width="%.2f"/>`+"\n", path.String(), color, min(1, pitch/14))
	}
	figure.SVG = p.picture(ladderWidth)
	return figure
}
