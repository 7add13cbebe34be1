package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/banks/polyphase"
	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/lowering"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// maxCounted is the most coefficients whose adders import takes the time to count.
const maxCounted = 600

// An imported ladder has its file, and the bank that gen would make of that.
type imported struct {
	*polyphase.Result
	file   designfile.File
	bank   *ir.Bank
	adders int // 0 if they were not counted
}

// choose returns the ladder with the fewest adders. One with butterflies takes its
// place if only that can have a symmetric boundary.
func (c *importCommand) choose(taps [][]exact.Number, ladders polyphase.Shortlists, freeGains bool) (imported, error) {
	chosen, err := c.cheapest(len(taps), ladders, freeGains)
	if err == nil && slices.ContainsFunc(chosen.Steps, isUnhaar) && !takesFrames(chosen.file) {
		if others, err := polyphase.Shortlist(taps, c.asked, true); err == nil {
			if other, err := c.cheapest(len(taps), others, freeGains); err == nil && takesFrames(other.file) {
				return other, nil
			}
		}
	}
	return chosen, err
}

func (c *importCommand) cheapest(channels int, ladders polyphase.Shortlists, freeGains bool) (best imported, err error) {
	results := ladders.WithGains
	if freeGains {
		results = ladders.FreeGains
	}
	for _, result := range results {
		var next imported
		switch next, err = c.build(channels, result); {
		case err != nil:
		case len(polyphase.Coefficients(result.Steps)) > maxCounted:
			return next, nil
		default:
			graph, err := datapath.Build(next.bank.Analysis, datapath.Options{})
			if err != nil {
				return best, err
			}
			if next.adders = graph.Adders(); best.Result == nil || next.adders < best.adders {
				best = next
			}
		}
	}
	if best.Result == nil {
		return best, fmt.Errorf("the ladder that was found cannot be built: %w", err)
	}
	return best, nil
}

func (c *importCommand) build(channels int, result *polyphase.Result) (imported, error) {
	bits := c.asked
	if bits == nil && (result.Rounded || !polyphase.Short(result.Steps)) {
		bits = new(defaultImportBits)
	}
	file := designfile.File{
		Name:       c.name,
		Channels:   channels,
		InputBits:  c.inputBits,
		Arithmetic: designfile.Arithmetic{CoefficientBits: bits},
		Steps:      []designfile.Part{{Steps: result.Steps}},
	}
	bank, err := lowering.BankOf(file)
	return imported{Result: result, file: file, bank: bank}, err
}

func isUnhaar(s ladder.Step) bool { return s.Kind == ladder.KindUnhaar }

// takesFrames reports whether a design can have a symmetric boundary.
func takesFrames(file designfile.File) bool {
	design, err := spec.Of(file)
	if err == nil {
		design.Frames.Boundary = ir.Symmetric
		_, err = lowering.Bank(design)
	}
	return err == nil
}

// accuracy compares the bank with the taps that it was made of, a sentence a line.
func (i imported) accuracy(taps [][]exact.Number, freeGains bool) (notes []string) {
	built, opening := [][]float64(measure.Analysis(i.bank.Analysis)), "As built"
	if freeGains {
		var gains []float64
		var texts []string
		gains, built = polyphase.Gains(built, taps, i.Delay)
		for _, gain := range gains {
			texts = append(texts, fmt.Sprintf("%.12g", gain))
		}
		notes = []string{"For the source's subbands, multiply the channels by these gains: " + strings.Join(texts, ", ") + "."}
		opening = "As built and times its gain"
	}
	distance := polyphase.Distance(built, taps, i.Delay)
	switch bits := i.file.Arithmetic.CoefficientBits; {
	case bits != nil:
		return append(notes, fmt.Sprintf("%s, with %d coefficient bits, every tap is within %.2g of the source's.", opening, *bits, distance))
	case i.Exact && !freeGains:
		return append(notes, "As built, the filters equal the source's exactly.")
	}
	return append(notes, fmt.Sprintf("%s, every tap is within %.2g of the source's.", opening, distance))
}
