package main

import (
	"context"
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/report"
)

func newList() *cobra.Command {
	var set settings
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "list",
		Short: "List the catalogue with each design's figures",
		Example: `  fbhdl list
  fbhdl list --set arithmetic.rounding=floor --json`,
		Args: operands(),
		RunE: action(func(cmd *cobra.Command, _ []string) error {
			summaries, err := summarizeCatalogue(cmd.Context(), &set, cmd.ErrOrStderr())
			if err != nil {
				return err
			}
			text := []byte(report.Table(summaries))
			if asJSON {
				if text, err = report.JSON(summaries); err != nil {
					return err
				}
			}
			return writeBytes(cmd, stdio, text)
		}),
	}
	set.addTo(cmd)
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func summarizeCatalogue(ctx context.Context, set *settings, notes io.Writer) ([]report.Summary, error) {
	names := designs.Names()
	summaries, errs := make([]report.Summary, len(names)), make([]error, len(names))
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, name := range names {
		group.Go(func() error {
			errs[i] = guard(func() error {
				d, _ := set.fromCatalogue(name)
				bank, err := d.load()
				if err == nil {
					summaries[i], err = report.Summarize(bank)
				}
				return err
			})
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	// The first by name, not by time, so that every run prints the same error.
	var listed []report.Summary
	for i, err := range errs {
		switch {
		case err == nil:
			listed = append(listed, summaries[i])
		case len(set.overrides) > 0 && hasStages(names[i]):
			fmt.Fprintf(notes, "%s is left out, since it does not take these settings; fbhdl report %[1]s with them says why\n", names[i])
		default:
			return nil, fmt.Errorf("%s: %w", names[i], err)
		}
	}
	return listed, nil
}

// hasStages reports whether a design is more than a ladder that can be undone, and so refuses some settings that suit any ladder.
func hasStages(name string) bool {
	d, _ := new(settings).fromCatalogue(name)
	bank, err := d.load()
	return err == nil && (bank.Stages != nil || bank.Analysis.Stages != nil || bank.NoInverse)
}
