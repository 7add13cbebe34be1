// Bench places the catalogue's cores and their yardsticks on an iCE40 HX8K and
// compares their throughput for each logic cell.
//
//	go run ./bench [-seeds N] [-yardsticks DIR] [NAME…]
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"text/tabwriter"

	"golang.org/x/sync/errgroup"

	"github.com/fbhdl/fbhdl/internal/synth"
)

const placersAtOnce = 2

func main() {
	seeds := flag.Int("seeds", 5, "how many placements the median clock rate is taken from")
	folder := flag.String("yardsticks", "", "take each yardstick from the .v file of its name in this `folder`")
	flag.Parse()
	chosen, err := choose(flag.Args())
	if err == nil && *seeds < 1 {
		err = fmt.Errorf("-seeds is %d; give 1 or more", *seeds)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, os.Stdout, chosen, *seeds, *folder); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func choose(names []string) ([]row, error) {
	if len(names) == 0 {
		return rows, nil
	}
	var known []string
	for _, r := range rows {
		known = append(known, r.name)
	}
	var chosen []row
	for _, name := range names {
		i := slices.Index(known, name)
		if i < 0 {
			return nil, fmt.Errorf("no benchmark is named %q; choose from %s", name, strings.Join(known, ", "))
		}
		chosen = append(chosen, rows[i])
	}
	return chosen, nil
}

// entry is one module to place, and then its figures.
type entry struct {
	name    string
	verilog []byte
	synth.Result
}

func run(ctx context.Context, out io.Writer, chosen []row, seeds int, folder string) error {
	pairs := make([][2]*entry, len(chosen))
	for i, r := range chosen {
		core, err := r.core()
		if err != nil {
			return fmt.Errorf("%s: %w", r.name, err)
		}
		rival, err := r.rival(folder)
		if err != nil {
			return err
		}
		pairs[i] = [2]*entry{{name: r.name, verilog: core}, {name: r.yardstick, verilog: rival}}
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(placersAtOnce)
	for _, pair := range pairs {
		for _, e := range pair {
			group.Go(func() error { return e.place(ctx, seeds) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "module\tLC\tRAM\tMHz\tMsamples/s per 1000 LC\tratio")
	for i, pair := range pairs {
		merit := func(e *entry) float64 { return chosen[i].samplesPerClock * e.MHz * 1000 / float64(e.LogicCells) }
		for _, e := range pair {
			fmt.Fprintf(table, "%s\t%d\t%d\t%.1f\t%.0f\t%.2f\n", e.name, e.LogicCells, e.RAMBlocks, e.MHz, merit(e), merit(e)/merit(pair[1]))
		}
	}
	return table.Flush()
}

// place records the area, which no seed changes, and the median clock rate.
func (e *entry) place(ctx context.Context, count int) error {
	dir, err := os.MkdirTemp("", "fbhdl-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	file := filepath.Join(dir, e.name+".v")
	if err := os.WriteFile(file, e.verilog, 0o644); err != nil {
		return err
	}
	seeds := make([]int, count)
	for i := range seeds {
		seeds[i] = i + 1
	}
	results, err := synth.Place(ctx, file, seeds...)
	if err != nil {
		return fmt.Errorf("%s: %w", e.name, err)
	}
	var rates []float64
	for _, r := range results {
		rates = append(rates, r.MHz)
	}
	slices.Sort(rates)
	e.Result = results[0]
	e.MHz = (rates[(count-1)/2] + rates[count/2]) / 2
	return nil
}
