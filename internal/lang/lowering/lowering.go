// Package lowering holds the passes that turn a checked design into a bank.
package lowering

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
)

// lowering is a design part-way through the passes.
type lowering struct {
	design     *spec.Design
	steps      []ladder.Step
	lanes      int
	frames     *ir.Frames
	stages     *ir.Stages
	tree       *ir.Tree
	forward    *ir.Graph
	backward   *ir.Graph
	modulation *ir.Modulation
	regular    *ir.Bank
	late       int // blocks by which the round trip lags
	lag        int // and by which the forward graph does
	delay      int // codes by which it lags besides, if synthesis is stated
	// levels are a tree's, and bandLanes the lanes that they leave its bands on.
	levels    []level
	bandLanes []int
}

type pass struct {
	name string
	run  func(*lowering) error
}

func passes() []pass {
	return []pass{
		{"tree", (*lowering).growTree},
		{"role", (*lowering).takeRole},
		{"quantise", (*lowering).quantise},
		{"place", (*lowering).place},
		{"causal", (*lowering).makeCausal},
		{"outputs", (*lowering).sizeOutputs},
		{"inverse", (*lowering).deriveInverse},
		{"levels", (*lowering).keepLevels},
		{"frames", (*lowering).planFrames},
		{"stages", (*lowering).checkStages},
	}
}

// Passes returns the names of the passes, in order.
func Passes() []string {
	var names []string
	for _, pass := range passes() {
		names = append(names, pass.name)
	}
	return names
}

// BankOf returns the bank that gen would make of a file, once it is written.
func BankOf(file designfile.File) (*ir.Bank, error) {
	design, err := spec.Of(file)
	if err != nil {
		return nil, err
	}
	return Bank(design)
}

// Bank runs every pass.
func Bank(design *spec.Design) (*ir.Bank, error) {
	l, err := run(design, passes())
	if err != nil {
		return nil, err
	}
	bank := l.atPorts()
	level := cmp.Or(bank.Part, bank)
	if level.Tree != nil {
		level = level.Tree.Base
	}
	level.Unquantised = unquantised(*l.design)
	return bank, nil
}

// unquantised returns one level of a design's steps as they are written, or nil
// if none is rounded or they are too many.
func unquantised(design spec.Design) *ir.Graph {
	if design.Arithmetic.CoefficientBits == nil || ownPasses(&design) != nil || !design.Invertible() {
		return nil
	}
	design.Arithmetic, design.Transmultiplexer, design.SymbolBits = spec.Arithmetic{Rounding: ir.HalfUp}, false, nil
	l := &lowering{design: &design, steps: design.Steps, lanes: design.Channels}
	if l.place() != nil {
		return nil
	}
	return l.forward
}

// atPorts returns the bank with any level shift, which no pass needs to know of.
func (l *lowering) atPorts() *ir.Bank {
	if l.design.Input.LevelShift {
		return l.bank().LevelShifted()
	}
	return l.bank()
}

func (l *lowering) bank() *ir.Bank {
	analysis, synthesis := l.forward, l.backward
	if l.design.Transmultiplexer {
		analysis, synthesis = synthesis, analysis
	}
	bank := &ir.Bank{
		Transmultiplexer: l.design.Transmultiplexer,
		Name:             l.design.Name,
		Description:      l.design.Description,
		Analysis:         analysis,
		Synthesis:        synthesis,
		Delay:            l.late*l.forward.Channels() + l.delay,
		Hop:              l.design.Hop,
		Lossless:         l.design.Output.Bits == 0 && l.design.Invertible(),
		NoInverse:        !l.design.Invertible(),
		Hardware:         l.design.Hardware,
		Multiplicity:     l.design.Multiplicity,
		Frames:           l.frames,
		Stages:           l.stages,
		Tree:             l.tree,
		StopbandEdge:     l.design.StopbandEdge,
		Modulation:       l.modulation,
		Regular:          l.regular,
		Complex:          l.design.Chain != nil && l.design.Chain.Mixes,
	}
	if l.design.Input.Complex && !bank.Complex {
		return complexBank(bank)
	}
	return bank
}

// Dump returns the design as text, as it stands after count passes.
func Dump(design *spec.Design, count int) (string, error) {
	l, err := run(design, passes()[:count])
	switch {
	case err != nil:
		return "", err
	case count == len(passes()):
		bank := l.atPorts()
		forward, inverse := bank.Sides()
		if bank.Program(inverse) == nil {
			return fmt.Sprintf("; %s\n%s", forward, bank.Program(forward)), nil
		}
		return fmt.Sprintf("; %s\n%s\n; %s\n%s", forward, bank.Program(forward), inverse, bank.Program(inverse)), nil
	case passes()[max(count, 1)-1].name == "levels" && l.tree != nil && l.tree.Analysis != nil:
		return fmt.Sprintf("; %s\n%s\n; %s\n%s", ir.Analysis, l.tree.Analysis, ir.Synthesis, l.tree.Synthesis), nil
	case l.backward != nil:
		forward, inverse := l.bank().Sides()
		return fmt.Sprintf("; %s\n%s\n; %s\n%s", forward, l.forward, inverse, l.backward), nil
	case l.forward != nil:
		return l.forward.String(), nil
	}
	var text strings.Builder
	for _, step := range l.steps {
		fmt.Fprintln(&text, step)
	}
	return text.String(), nil
}

// ownPasses returns nil for a design that is one ladder.
func ownPasses(design *spec.Design) map[string]func(*lowering) error {
	switch {
	case design.Chain != nil:
		return chainPasses
	case design.Square.Side > 0:
		return squarePasses
	case design.IsRegularCodec():
		return codecPasses
	}
	return nil
}

func run(design *spec.Design, passes []pass) (*lowering, error) {
	l := &lowering{design: design, steps: design.Steps, lanes: design.Channels}
	for _, pass := range passes {
		if own := ownPasses(design); own != nil {
			if pass.run = own[pass.name]; pass.run == nil {
				continue
			}
		}
		if err := pass.run(l); err != nil {
			return nil, err
		}
		for _, g := range []*ir.Graph{l.forward, l.backward} {
			if g == nil {
				continue
			}
			if err := g.VerifyShape(); err != nil {
				return nil, fmt.Errorf("internal error after pass %s: %w", pass.name, err)
			}
		}
	}
	return l, nil
}

// reject reports a mistake at an attribute of the design.
func (l *lowering) reject(path, summary, cure string) error {
	return l.design.Reject(hcl.Diagnostics{{
		Severity: hcl.DiagError, Summary: summary, Detail: cure, Subject: l.design.Place(path).Ptr(),
	}})
}
