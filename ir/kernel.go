package ir

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"
)

// Kernel runs a graph on each of some groups in turn, a block at a time. Each
// group has delays of its own.
type Kernel struct {
	Graph *Graph
	// A block goes in on the graph's first Takes lanes, and comes out on its first
	// Gives. The other lanes start as zero, but for the controls of Ends.
	Takes, Gives int
	Groups       int
	// Spread is zero if a block's codes are neighbours in the stream.
	Spread Spread
	// Table, if set, has a row for each group, and repeats if there are more groups.
	// A row replaces the graph's Coefficients. Zero drops a term or a permutation.
	Table [][]*big.Rat
	// Rows, if set, names the row of each group instead, and repeats.
	Rows []int
	// Ends is nil if the groups' signals never end.
	Ends *Ends
}

// Spread takes a block from runs of Run codes that start Stride codes apart, and
// puts its result back there. The codes between belong to the next groups.
type Spread struct{ Run, Stride int }

// Place returns where a lane of the nth block lies in the stream that a kernel reads.
func (k *Kernel) Place(n, lane int) int {
	s := k.Spread
	if s == (Spread{}) {
		return n*k.Takes + lane
	}
	abreast := s.Stride / s.Run
	return n/abreast*abreast*k.Takes + n%abreast*s.Run + lane/s.Run*s.Stride + lane%s.Run
}

// Ends cuts each group's signal into frames. The graph takes a frame's blocks and
// then Lag more of anything, and gives the result from step Lag on. No frame needs
// anything of the one before.
type Ends struct {
	// Length counts a frame's codes, or is 0 for any number of whole blocks. What
	// fills up the last block counts as zero, both in and out.
	Length int
	Lag    int
	// Controls lists the moments at which each of the lanes after the block is 1.
	Controls [][]Moment
	// Settled is the count of blocks beyond which all frames behave alike.
	Settled int
	// Periodic wraps the frame round instead, with WarmUp blocks of its end before
	// it. An odd code at the end passes by, moved TailShift bits to the left.
	Periodic          bool
	WarmUp, TailShift int
}

// A Moment is a step of a frame as a core can know it.
type Moment struct {
	// Blocks is how many of the frame's blocks have come, this step's included,
	// up to Settled.
	Blocks int
	// Ending is 0 before the last block, 1 with it, and counts on from there.
	Ending int
	// Odd is set from the last block on, if the frame does not fill that.
	Odd bool
}

// Blocks returns how many blocks hold some codes.
func Blocks(codes, channels int) int { return (codes + channels - 1) / channels }

// MomentAt returns a step of a frame of some codes, in blocks of some lanes.
func (e *Ends) MomentAt(step, length, lanes int) Moment {
	blocks := Blocks(length, lanes)
	ending := max(step-blocks+2, 0)
	return Moment{min(step+1, blocks, e.Settled), ending, ending > 0 && length%lanes != 0}
}

// IsSet reports whether a control is 1 at a moment.
func (e *Ends) IsSet(control int, at Moment) bool { return slices.Contains(e.Controls[control], at) }

// FrameBlocks returns the blocks of a frame, or 1 if frames have no fixed length.
func (k *Kernel) FrameBlocks() int {
	if k.Ends == nil {
		return 1
	}
	return max(Blocks(k.Ends.Length, k.Takes), 1)
}

// Rates implements Action.
func (k *Kernel) Rates() (takes, gives []int) {
	blocks := k.Groups * k.FrameBlocks()
	return []int{blocks * k.Takes}, []int{blocks * k.Gives}
}

// Inputs returns the formats of a block that goes in.
func (k *Kernel) Inputs() []Format { return k.Graph.Inputs[:k.Takes] }

// Outputs returns the formats of a block that comes out.
func (k *Kernel) Outputs() []Format { return k.Graph.Outputs[:k.Gives] }

// Alone returns the program that has only this kernel.
func (k *Kernel) Alone() *Program {
	p := new(Program)
	takes, gives := k.Rates()
	out := p.Add("", k, p.Input(Size{takes[0], 1}, k.Inputs()...))
	p.Output(out[0], Size{gives[0], 1}, k.Outputs()...)
	return p
}

func (k *Kernel) verify() error {
	if k.Graph == nil {
		return errors.New("a kernel needs a graph")
	}
	if err := k.Graph.Verify(); err != nil {
		return err
	}
	switch lanes := max(k.Graph.Lanes(), len(k.Graph.Outputs)); {
	case min(k.Takes, k.Gives) < 1 || k.Takes > len(k.Graph.Inputs) || k.Gives > len(k.Graph.Outputs):
		return fmt.Errorf("a kernel must take and give from 1 to %d lanes", min(len(k.Graph.Inputs), len(k.Graph.Outputs)))
	case k.Groups < 1 || !fits(k.Groups, k.FrameBlocks(), lanes):
		return errors.New("the number of groups is out of range")
	}
	if err := cmp.Or(k.verifySpread(), k.verifyTable()); err != nil {
		return err
	}
	switch e := k.Ends; {
	case e == nil:
	case k.Takes != k.Gives:
		return errors.New("a kernel with ends must give as many lanes as it takes")
	case min(e.Length, e.Lag, e.Settled, e.WarmUp) < 0:
		return errSize
	case k.Takes+len(e.Controls) > k.Graph.Channels():
		return errors.New("the graph lacks a lane for each control")
	case e.Periodic && len(e.Controls) > 0 || !e.Periodic && (e.WarmUp != 0 || e.TailShift != 0):
		return errors.New("a frame is either mirrored by controls or periodic")
	}
	return nil
}

func (k *Kernel) verifySpread() error {
	s := k.Spread
	if s == (Spread{}) {
		return nil
	}
	return require(s.Run > 0 && s.Stride >= s.Run && s.Stride%s.Run == 0 && k.Takes%s.Run == 0 && k.Groups%(s.Stride/s.Run) == 0 && k.Takes == k.Gives && k.Ends == nil,
		"a spread kernel needs whole runs in its block and its stride, whole strides in its groups, one shape in and out, and no ends")
}
