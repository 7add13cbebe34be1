// Bench measures the catalogue's cores and their yardsticks in one run, and
// compares their throughput for each unit of area. docs/benchmarks.md explains it.
//
//	go run ./bench [-seeds N] [-quick] [-yardsticks DIR] [NAME…]
//	go run ./bench -record [-quick] [NAME…]
//	go run ./bench -catalogue [-seeds N] [-from NAME] [NAME…]
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"syscall"
)

// usualSeeds is the number of placements that the pages state.
const usualSeeds = 3

// settings are the flags.
type settings struct {
	seeds, jobs      int
	catalogue, quick bool
	record           bool
	from, folder     string
}

// usageError is a mistake on the command line.
type usageError struct{ error }

func main() {
	var s settings
	flag.IntVar(&s.seeds, "seeds", usualSeeds, "how many placements the median clock rate is taken from")
	flag.IntVar(&s.jobs, "jobs", 2, "how many modules are measured at once")
	flag.BoolVar(&s.quick, "quick", false, "leave out the generic target, backpressure and osu018")
	flag.StringVar(&s.folder, "yardsticks", "", "take each yardstick from the .v file of its name in this `folder`, if it has one")
	flag.BoolVar(&s.catalogue, "catalogue", false, "check that every catalogue design that fits routes on every seed")
	flag.StringVar(&s.from, "from", "", "with -catalogue, resume at this `design`")
	flag.BoolVar(&s.record, "record", false, "keep the figures in "+figuresFile+", and rewrite the tables of the manual")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	if err := s.run(ctx, os.Stdout, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		if errors.As(err, new(usageError)) {
			os.Exit(2)
		}
		os.Exit(1)
	}
}

func (s settings) run(ctx context.Context, out io.Writer, names []string) error {
	switch {
	case s.seeds < 1 || s.jobs < 1:
		return usageError{errors.New("-seeds and -jobs must be 1 or more")}
	case s.record && (s.seeds != usualSeeds || s.folder != "" || s.catalogue):
		return usageError{errors.New("-record takes no -seeds, -yardsticks or -catalogue, since the manual states one method")}
	case s.catalogue:
		return s.routeCatalogue(ctx, out, names)
	case s.from != "":
		return usageError{errors.New("-from needs -catalogue")}
	}
	if _, err := os.ReadDir(cmp.Or(s.folder, ".")); err != nil {
		return usageError{fmt.Errorf("-yardsticks: %w", err)}
	}
	if s.record {
		if _, err := readFigures(figuresFile); err != nil {
			return usageError{fmt.Errorf("-record runs in the root of the checkout: %w", err)}
		}
	}
	return s.compare(ctx, out, names)
}

// choose returns the names that were asked for, or all if none was.
func choose(known, asked []string) ([]string, error) {
	for _, name := range asked {
		if !slices.Contains(known, name) {
			return nil, usageError{fmt.Errorf("nothing is named %q; choose from %s", name, strings.Join(known, ", "))}
		}
	}
	if len(asked) == 0 {
		return known, nil
	}
	return asked, nil
}
