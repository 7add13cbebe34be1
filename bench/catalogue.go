package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/ir"
)

var errFarTooLarge = errors.New("does not fit")

// catalogueCores returns both cores of the designs, small designs first.
func (s settings) catalogueCores(names []string) ([]*entry, error) {
	names, err := choose(designs.Names(), names)
	if err != nil {
		return nil, err
	}
	cores := map[string][]*entry{}
	for _, name := range names {
		for _, side := range sides {
			e := coreEntry(name+" "+string(side), name, side, ir.ICE40, "hardware.target=ice40")
			if synth.FarBeyondHX8K(e.registerBits) {
				e.err = fmt.Errorf("%w: %d register bits, so it was not synthesised", errFarTooLarge, e.registerBits)
			}
			cores[name] = append(cores[name], e)
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(cores[a][0].registerBits, cores[b][0].registerBits) })
	if s.from != "" {
		if _, err := choose(names, []string{s.from}); err != nil {
			return nil, err
		}
		names = names[slices.Index(names, s.from):]
	}
	var entries []*entry
	for _, name := range names {
		entries = append(entries, cores[name]...)
	}
	return entries, nil
}

// routeCatalogue fails unless each core that fits routes on each seed at the first try.
func (s settings) routeCatalogue(ctx context.Context, out io.Writer, names []string) error {
	entries, err := s.catalogueCores(names)
	if err != nil {
		return err
	}
	defer s.start(ctx, entries)()
	fmt.Fprintf(out, "%-32s %6s %4s  MHz with the seeds 1 to %d\n", "core", "cells", "RAM", s.seeds)
	var failed []string
	routed := 0
	for _, e := range entries {
		if <-e.done; ctx.Err() != nil {
			return fmt.Errorf("interrupted; resume with -catalogue -from %s", strings.Fields(e.label)[0])
		}
		var text string
		switch {
		case errors.Is(e.err, errFarTooLarge), e.err == nil && !*e.Fits:
			text = e.excuse()
		case e.err != nil:
			text, failed = "FAIL: "+e.err.Error(), append(failed, e.label)
		case e.StuckSeeds != nil:
			text, failed = fmt.Sprint("FAIL: did not route with the seeds ", e.StuckSeeds), append(failed, e.label)
		default:
			routed++
			text = fmt.Sprintf("%6d %4d ", e.Cells, e.RAMBlocks)
			for _, p := range e.Placements {
				text += fmt.Sprintf(" %5.1f", p.MHz)
			}
		}
		fmt.Fprintf(out, "%-32s %s\n", e.label, text)
	}
	fmt.Fprintf(out, "\n%d cores routed on every seed, %d do not fit, %d failed\n", routed, len(entries)-routed-len(failed), len(failed))
	if failed != nil {
		return fmt.Errorf("failed: %s", strings.Join(failed, ", "))
	}
	return nil
}
