package spec

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
)

// lanes counts those that steps may use, or is 0 if the channels have a mistake.
func (d *Design) lanes() int {
	if d.Channels == 0 {
		return 0
	}
	return d.Channels + d.Spare
}

// Invertible reports whether the synthesis side is derived from the steps.
func (d *Design) Invertible() bool { return d.lossyBy() == "" }

// lossyBy names what leaves the design without a derived inverse, if anything does.
func (d *Design) lossyBy() string {
	switch {
	case hasFir(d.Steps):
		return "fir or pseudo_qmf"
	case d.Chain != nil && d.Chain.Channelizer != nil:
		return "channelizer"
	case d.Synthesis != nil || d.SynthesisChain != nil:
		return "synthesis"
	case d.Hop > 0:
		return "hop"
	case d.Spare > 0:
		return "spare_lanes"
	}
	return ""
}

func hasFir(steps []ladder.Step) bool {
	return slices.ContainsFunc(steps, func(s ladder.Step) bool { return s.Kind == ladder.KindFir })
}

func readHop(d *Design, a arg) {
	if hop := a.int(); d.Channels > 0 && hop != d.Channels {
		a.must(hop >= 1 && hop < d.Channels, fmt.Sprintf("from 1 to the %d channels", d.Channels))
		d.Hop = hop
	}
}

func readSynthesis(d *Design, a arg) {
	if bank := soleIn[*pseudoQMF](a.value); bank != nil {
		bank.readSynthesis(d, a)
	} else if d.SynthesisChain = chainIn(a.value); d.SynthesisChain == nil {
		d.Synthesis = new(readSteps(d, a, d.lanes()))
	}
}

// checkSides refuses what needs steps that can be undone.
func (e *evaluator) checkSides(d *Design) {
	const noFir = "These steps must be undone, and a fir cannot be. Use lifts."
	if d.Tree.Prefilter != nil && hasFir(*d.Tree.Prefilter) {
		e.report(d.Place("tree.prefilter"), "No inverse", noFir)
	}
	if d.Frames.RowSteps != nil && hasFir(*d.Frames.RowSteps) {
		e.report(d.Place("image.row_steps"), "No inverse", noFir)
	}
	cause := d.lossyBy()
	if cause == "channelizer" {
		return // checkChain knows its limits
	}
	refuse := func(wrong bool, path, why string) {
		if wrong && cause != "" {
			e.report(d.Place(path), "Not with "+cause, "%s Remove or change %s.", why, path)
		}
	}
	const boundary = "A boundary is fitted to steps that can be undone."
	refuse(d.Transmultiplexer, "role", "A transmultiplexer's modulator is the inverse of the steps, and these have none.")
	refuse(d.Tree.Levels > 1, "tree.levels", "A tree realigns its levels by undoing them.")
	refuse(d.Frames.Width > 0, "image.width", boundary)
	refuse(d.Frames.Width == 0 && d.Frames.Boundary != "", "frame.boundary", boundary)
	refuse(d.Square.Side > 0, "square.side", "Its synthesis is the inverse of the steps, and these have none.")
	refuse(d.Output.Normalize && d.Synthesis != nil, "output.normalize", "The synthesis steps expect the gains that the analysis steps give.")
	refuse(d.Chain != nil, "steps", "A transform in stages takes whole blocks, and has its own inverse.")
	refuse(d.Chain == nil && d.SynthesisChain != nil, "synthesis", "A transform in stages cannot follow a ladder of steps.")
}
