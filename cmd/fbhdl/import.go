package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/banks/polyphase"
	"github.com/fbhdl/fbhdl/internal/files/taps"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/num/exact"
)

const (
	defaultImportBits = 16
	maxImportBits     = 48 // the file's decimals hold no more
)

type importCommand struct {
	output, name              string
	bits, inputBits, channels int
	asked                     *int // bits, if the flag was given
	asIs                      bool
	hop                       int
	synthesis                 string
	freeGains                 bool
	input                     inputFlags
}

func newImport() *cobra.Command {
	var c importCommand
	cmd := &cobra.Command{
		Use:   "import TAPS...",
		Short: "Turn the taps of analysis filters into a design file",
		Long: `Find a ladder for any FIR perfect-reconstruction bank, and write it as a design.

TAPS (- for standard input) has a row for each analysis filter: CSV of decimals or
fractions, JSON, .npy, MATLAB .fcf or a memory file. Several files give their
filters in turn. Taps that were rounded for print are first moved to a true bank.
The design's header says how far the filters, as built, are from TAPS.

With --as-is, any filters are built as given, and nothing is derived from them.`,
		Example: `  fbhdl import db4.csv -o db4.hcl --coefficient-bits 12
  fbhdl import lowpass.fcf highpass.fcf --free-gains -o mine.hcl
  fbhdl import qmf.csv --as-is --synthesis back.csv -o qmf.hcl
  fbhdl filters tran4x8 | fbhdl import - --name mine`,
		Args:    func(cmd *cobra.Command, args []string) error { return operands("TAPS")(cmd, args[:min(len(args), 1)]) },
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	addOutputFlag(cmd, &c.output)
	cmd.Flags().IntVar(&c.bits, "coefficient-bits", 0, "round coefficients to `B` fraction bits (default: exact if they are short fractions, else 16)")
	cmd.Flags().BoolVar(&c.freeGains, "free-gains", false, "save adders by leaving each channel's gain to the quantiser, and report the gains")
	cmd.Flags().IntVar(&c.inputBits, "input-bits", 8, "the `BITS` of a sample")
	cmd.Flags().StringVar(&c.name, "name", "", "the bank's `NAME` (default: after the output file, or else after TAPS)")
	cmd.Flags().IntVar(&c.channels, "channels", 0, "cut one run of taps into `M` filters of one length")
	cmd.Flags().BoolVar(&c.asIs, "as-is", false, "build the filters as given, though they may not reconstruct")
	cmd.Flags().StringVar(&c.synthesis, "synthesis", "", "with --as-is, the synthesis filters, from `FILE` (default: no such side)")
	cmd.Flags().IntVar(&c.hop, "hop", 0, "with --as-is, take `D` samples for each block (default: one for each filter)")
	c.input.addTo(cmd, tapFormats)
	return cmd
}

func (c *importCommand) check(cmd *cobra.Command, args []string) error {
	if c.bits < 0 || c.bits > maxImportBits {
		return fmt.Errorf("--coefficient-bits must be from 0 to %d", maxImportBits)
	}
	if c.inputBits < 1 || c.inputBits > 64 {
		return errors.New("--input-bits must be from 1 to 64")
	}
	if err := c.checkAsIs(cmd); err != nil {
		return err
	}
	if !cmd.Flags().Changed("input-bits") {
		c.inputBits = 0 // the file then has no input block
	}
	if !cmd.Flags().Changed("name") {
		c.name = nameAfter(c.output, args[0])
	} else if err := spec.CheckName(c.name); err != nil {
		return fmt.Errorf("--name: %w", err)
	}
	return checkOutput(c.output, args...)
}

var notInName = regexp.MustCompile(`[^A-Za-z0-9]+`)

// nameAfter makes a bank's name of the first file name that allows one.
func nameAfter(paths ...string) string {
	for _, path := range paths {
		stem := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		stem = strings.Trim(notInName.ReplaceAllString(stem, "_"), "_")
		for _, name := range []string{stem, "bank_" + stem} {
			if spec.CheckName(name) == nil && !strings.HasPrefix(path, "/dev/") {
				return name
			}
		}
	}
	return "imported"
}

// read returns the filters of all the files, and a name for them.
func (c *importCommand) read(cmd *cobra.Command, paths []string) (source string, all taps.Filters, err error) {
	var names []string
	for _, path := range paths {
		name, filters, err := c.input.readTaps(cmd, path)
		if err != nil {
			return "", nil, err
		}
		if len(paths) > 1 {
			name = filepath.Base(name)
		} else {
			filters = c.orient(cmd, name, filters)
		}
		names, all = append(names, name), append(all, filters...)
	}
	if source = strings.Join(names, ", "); c.hasBothSides(all) {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: the last two filters are the synthesis side of the first two, as in PyWavelets' filter_bank, and are left out; --channels 4 takes all four\n", source)
		all = all[:2]
	}
	switch {
	case len(all) == 1 && c.channels == 0:
		err = errors.New("this is one filter, but a bank has at least two; give a row or a file for each, or cut this one with --channels")
	case len(all) == 1:
		all, err = taps.Split(all[0], c.channels)
	case c.channels != 0 && c.channels != len(all):
		err = fmt.Errorf("there are %d filters, not %d; leave out --channels", len(all), c.channels)
	}
	if err != nil {
		return "", nil, fmt.Errorf("%s: %w", source, err)
	}
	return source, all, nil
}

func (c *importCommand) hasBothSides(filters taps.Filters) bool {
	return c.channels != len(filters) && polyphase.HasBothSides(filters)
}

// orient returns a table's columns, if it is they that are the filters. Rows that
// outnumber the columns are never a bank: M filters of fewer than M taps miss some samples.
func (c *importCommand) orient(cmd *cobra.Command, name string, rows taps.Filters) taps.Filters {
	columns, reason := asColumns(rows), "the rows are too short to be a bank"
	switch {
	case columns == nil, c.hasBothSides(rows), c.asIs && c.channels == len(rows):
		return rows
	case len(rows) > len(columns):
	case len(rows) == len(columns) && c.hasBothSides(columns):
		reason = "they are the two sides of a bank"
	default:
		return rows
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "%s: read each of the %d columns as a filter, since %s\n", name, len(columns), reason)
	return columns
}

// asColumns transposes a table, or returns nil if a row is longer than the one above it.
func asColumns(rows taps.Filters) taps.Filters {
	if !slices.IsSortedFunc(rows, func(a, b []exact.Number) int { return len(b) - len(a) }) {
		return nil
	}
	columns := make(taps.Filters, len(rows[0]))
	for _, row := range rows {
		for k, tap := range row {
			columns[k] = append(columns[k], tap)
		}
	}
	return columns
}

func (c *importCommand) run(cmd *cobra.Command, args []string) error {
	source, taps, err := c.read(cmd, args)
	if err != nil {
		return err
	}
	if cmd.Flags().Changed("coefficient-bits") {
		c.asked = &c.bits
	}
	if c.asIs {
		return c.runAsIs(cmd, source, taps)
	}
	ladders, err := polyphase.Shortlist(taps, c.asked, false)
	var shifted []string
	if err != nil {
		if shift, found := polyphase.FindShift(taps); found {
			if after, stillErr := polyphase.Shortlist(shift.Apply(taps), c.asked, false); stillErr == nil {
				taps, ladders, shifted, err = shift.Apply(taps), after, []string{shift.Summary()}, nil
			}
		}
	}
	if err != nil {
		if len(taps) > len(taps[0]) {
			err = errors.Join(err, errors.New("there are more rows than taps in a row: if the filters are columns, transpose the file"))
		}
		return fmt.Errorf("%s: %w\nTo build them as they are, with no exact inverse, add --as-is. If they are modulated from one prototype, "+
			"that costs less through fbhdl design pseudo-qmf --from FILE, or pseudo_qmf in a design", source, err)
	}
	chosen, err := c.choose(taps, ladders, c.freeGains)
	if err != nil {
		return err
	}
	notes := slices.Concat([]string{fmt.Sprintf("The bank has %d channels.", len(taps))}, shifted, chosen.Summary(), chosen.accuracy(taps, c.freeGains))
	if chosen.adders > 0 {
		notes = append(notes, fmt.Sprintf("The analysis core takes %d adders.", chosen.adders))
	}
	file := chosen.file
	file.Description = "Imported from " + filepath.Base(source)
	file.Header = []string{"Written by fbhdl import from " + filepath.Base(source) + ".", strings.Join(notes, " ")}
	text, err := file.Bytes()
	if err != nil {
		return err
	}
	if len(text) > spec.MaxFileBytes {
		return fmt.Errorf("the ladder that was found cannot be built: a design holds at most %d MiB; import fewer or shorter filters", spec.MaxFileBytes>>20)
	}
	if err := writeBytes(cmd, c.output, text); err != nil {
		return err
	}
	if !c.freeGains && chosen.adders > 0 {
		if free, err := c.choose(taps, ladders, true); err == nil && free.adders > 0 && free.adders < chosen.adders {
			notes = append(notes, fmt.Sprintf("--free-gains would save %d of them, and leave each channel's gain to your quantiser.", chosen.adders-free.adders))
		}
	}
	fmt.Fprintln(cmd.ErrOrStderr(), strings.Join(notes, "\n"))
	return nil
}
