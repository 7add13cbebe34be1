package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
)

// maxDesignBytes only stops an endless device; the parser has a lower limit.
const maxDesignBytes = 64 << 20

// design is a DESIGN argument with its overrides.
type design struct {
	spec.File
	builtIn bool
	command *cobra.Command // that opened it, if any
}

// load lowers the design, and warns of its settings that change nothing.
func (d design) load() (*ir.Bank, error) {
	bank, err := lower.Load(d.Name, d.Source, d.Overrides)
	if err == nil {
		d.warnOfIdleSettings(bank)
	}
	return bank, err
}

func (d design) dump(w io.Writer, pass string) error {
	if slices.Contains(rtl.Passes(), pass) {
		return d.dumpHardware(w, pass)
	}
	text, err := lower.Dump(d.Name, d.Source, d.Overrides, pass)
	if err != nil {
		return err
	}
	_, err = io.WriteString(w, text)
	return err
}

func (d design) dumpHardware(w io.Writer, pass string) error {
	bank, err := d.load()
	if err != nil {
		return err
	}
	var texts []string
	forward, inverse := bank.Sides()
	for _, side := range []ir.Side{forward, inverse} {
		if bank.Graph(side) == nil {
			continue
		}
		text, err := rtl.Dump(bank, side, pass)
		if err != nil {
			return err
		}
		texts = append(texts, fmt.Sprintf("; %s\n%s", side, text))
	}
	_, err = io.WriteString(w, strings.Join(texts, "\n"))
	return err
}

// checkSide refuses a side that the bank lacks, with the command's own cure besides.
func checkSide(bank *ir.Bank, side ir.Side, cure string) error {
	if bank.Graph(side) != nil {
		return nil
	}
	return fmt.Errorf("%s has no %s side, since its steps have no inverse; give the design synthesis = [steps], or %s", bank.Name, side, cure)
}

// settings is the --set flag.
type settings struct {
	overrides []string
	command   *cobra.Command
}

func (s *settings) addTo(cmd *cobra.Command) {
	s.command = cmd
	cmd.Flags().Var(s, "set", "override an attribute, as in input.bits=12 or var.n=4 (repeatable)")
	cmd.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return designs.Names(), cobra.ShellCompDirectiveDefault
	}
}

func (s *settings) String() string { return strings.Join(s.overrides, " ") }
func (s *settings) Type() string   { return "PATH=VALUE" }

func (s *settings) Set(override string) error {
	if path, _, found := strings.Cut(override, "="); !found || path == "" {
		return errors.New("write PATH=VALUE, as in input.bits=12")
	}
	s.overrides = append(s.overrides, override)
	return nil
}

// open finds a design. A file comes before the catalogue, but a folder does
// not, so that "gen haar -o haar" works twice.
func (s *settings) open(name string) (design, error) {
	info, err := os.Stat(name)
	if err == nil && !info.IsDir() {
		source, err := readDesign(name)
		return design{File: spec.File{Name: name, Source: source, Overrides: s.overrides}, command: s.command}, err
	}
	if d, ok := s.fromCatalogue(name); ok {
		return d, nil
	}
	switch {
	case err == nil:
		return design{}, fmt.Errorf("%s is a folder; name a design file, or a design from \"fbhdl list\"", name)
	case !errors.Is(err, fs.ErrNotExist):
		return design{}, fileError("read", name, err)
	}
	hint := ""
	if _, err := os.Stat(name + ".hcl"); err == nil {
		hint = fmt.Sprintf(" Did you mean %q?", name+".hcl")
	} else if match := nearest(strings.TrimSuffix(name, ".hcl"), designs.Names()); match != "" {
		hint = fmt.Sprintf(" Did you mean %q?", match)
	}
	return design{}, fmt.Errorf("%q is neither a file nor a catalogue design.%s\nRun \"fbhdl list\" for the catalogue", name, hint)
}

func (s *settings) fromCatalogue(name string) (design, bool) {
	source, ok := designs.Source(name)
	return design{File: spec.File{Name: name + ".hcl", Source: source, Overrides: s.overrides}, builtIn: true, command: s.command}, ok
}

func (s *settings) load(name string) (*ir.Bank, error) {
	d, err := s.open(name)
	if err != nil {
		return nil, err
	}
	return d.load()
}

func readDesign(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, fileError("read", path, err)
	}
	defer file.Close()
	source, err := io.ReadAll(io.LimitReader(file, maxDesignBytes+1))
	if err != nil {
		return nil, fileError("read", path, err)
	}
	if len(source) > maxDesignBytes {
		return nil, fmt.Errorf("%s is too large to be a design file", path)
	}
	return spec.PlainText(source), nil
}

// dumpFlag is --dump[=PASS]: the pass, or "" without the flag.
type dumpFlag string

func (d *dumpFlag) addTo(cmd *cobra.Command) {
	cmd.Flags().Var(d, "dump", "print the IR after a pass: "+strings.Join(passes(), ", "))
	cmd.Flags().Lookup("dump").NoOptDefVal = "frames" // the last that prints both graphs
}

func passes() []string { return slices.Concat(lower.Passes(), rtl.Passes()) }

func (d *dumpFlag) String() string { return string(*d) }
func (d *dumpFlag) Type() string   { return "PASS" }

func (d *dumpFlag) Set(pass string) error {
	*d = dumpFlag(pass)
	return checkChoices("dump", passes(), pass)
}
