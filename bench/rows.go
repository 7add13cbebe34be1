package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/fbhdl/fbhdl/internal/tools/synth"
	"github.com/fbhdl/fbhdl/ir"
)

// row is a line of the table: a module, and how it compares with an earlier one.
type row struct {
	*entry
	against *entry
	remark  func(e, against *entry) string
}

func ratio(e, against *entry) string {
	return fmt.Sprintf("%.2f times %s", e.merit()/against.merit(), against.label)
}

func shareLost(e, against *entry) string {
	return fmt.Sprintf("%.0f%% lost", 100*(1-e.merit()/against.merit()))
}

func shareOfCells(e, against *entry) string {
	return fmt.Sprintf("%.2f of the parallel core's cells", e.size()/against.size())
}

// compare prints each row as soon as it is known, and fails if any lacks figures.
func (s settings) compare(ctx context.Context, out io.Writer, names []string) error {
	rows, err := s.rowsOf(names)
	if err != nil {
		return err
	}
	var entries []*entry
	for _, r := range rows {
		entries = append(entries, r.entry)
	}
	defer s.start(ctx, entries)()
	fmt.Fprintf(out, "Size is logic cells on ice40, LUTs on xilinx and µm² on osu018. Merit is million samples a second for each 1000 of them.\n"+
		"Clock rates on ice40 are the median of the seeds 1 to %d.\n\n", s.seeds)
	const layout = "%-40s %-7s %7s %4s %4s %7s %8s  %s\n"
	fmt.Fprintf(out, layout, "module", "target", "size", "RAM", "DSP", "MHz", "merit", "comparison")
	for _, r := range rows {
		if <-r.done; ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if r.err == nil && r.target == ir.Xilinx { // which is not placed
			remark := fmt.Sprintf("%d flip-flops", r.FlipFlops)
			if r.against != nil && r.against.err == nil {
				remark += ", " + r.remark(r.entry, r.against)
			}
			fmt.Fprintf(out, layout, r.label, r.target, fmt.Sprint(r.LUTs), fmt.Sprint(r.RAMBlocks), fmt.Sprint(r.DSPBlocks), "", "", remark)
			continue
		}
		if !r.timed() {
			fmt.Fprintf(out, "%-40s %-7s %s\n", r.label, r.target, r.excuse())
			err = errors.New("some rows have no figures")
			continue
		}
		remark := ""
		if r.against != nil && r.against.timed() {
			remark = r.remark(r.entry, r.against)
		}
		fmt.Fprintf(out, layout, r.label, r.target, fmt.Sprintf("%.0f", r.size()), fmt.Sprint(r.RAMBlocks), fmt.Sprint(r.DSPBlocks),
			synth.Figure(r.MHz), synth.Figure(r.merit()), remark)
	}
	if !s.record {
		return err
	}
	var fresh []figure
	for _, e := range entries {
		if e.timed() || e.err == nil && e.target == ir.Xilinx {
			fresh = append(fresh, e.figure())
		}
	}
	return errors.Join(err, record(".", fresh))
}

// excuse says why an entry has no clock rate.
func (e *entry) excuse() string {
	if e.err != nil {
		return e.err.Error()
	}
	return fmt.Sprintf("does not fit: %d logic cells, %d RAM blocks", e.Cells, e.RAMBlocks)
}
