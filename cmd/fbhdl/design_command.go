package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
)

func newDesign() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "design",
		Short: "Find a bank for a specification, and write it as a design file",
		Long: `Find a bank for a specification, and write it as a design file with literal
coefficients. The file's header names the command that made it.

Ctrl-C ends a search early and writes the best bank so far, if there is one.`,
		Example:            "  fbhdl design cosine --channels 8 --attenuation 60 -o bank.hcl",
		DisableFlagParsing: true, // so that a misspelt kind is blamed, and not its flags
	}
	cmd.RunE = chooseKind
	cmd.AddCommand(newDesignLinearPhase(), newDesignCosine(), newDesignBiorthogonal(), newDesignChannelizer(), newDesignPseudoQMF())
	return cmd
}

// chooseKind runs when no subcommand matches.
func chooseKind(cmd *cobra.Command, args []string) error {
	var kinds []string
	for _, sub := range cmd.Commands() {
		kinds = append(kinds, sub.Name())
	}
	switch {
	case len(args) > 0 && (args[0] == "-h" || args[0] == "--help"):
		return cmd.Help()
	case len(args) == 0 || strings.HasPrefix(args[0], "-"):
		return fmt.Errorf("missing the kind of bank; choose from %s", strings.Join(kinds, ", "))
	}
	return fmt.Errorf("cannot design %q; choose from %s", args[0], strings.Join(kinds, ", "))
}

// searchOutput is what the subcommands of design share: -o, --name, and the
// writing of the file. Call addTo after adding the other flags, check from
// PreRunE, and write with the result, also after Ctrl-C.
type searchOutput struct {
	path, name string
}

func (s *searchOutput) addTo(cmd *cobra.Command) {
	cmd.Flags().SortFlags = false
	cmd.Flags().StringVar(&s.name, "name", "", "the bank's `NAME` (default: after the output file)")
	addOutputFlag(cmd, &s.path)
}

// check settles the bank's name, which is fallback if no file gives one.
func (s *searchOutput) check(cmd *cobra.Command, fallback string, inputs ...string) error {
	if !cmd.Flags().Changed("name") {
		s.name = nameAfter(s.path, fallback)
	} else if err := spec.CheckName(s.name); err != nil {
		return fmt.Errorf("--name: %w", err)
	}
	if err := checkOutput(s.path, inputs...); err != nil {
		return err
	}
	// A search is long, so a file that cannot be written should fail before it.
	if _, err := os.Stat(filepath.Dir(s.path)); err != nil {
		return failure{fileError("write", s.path, err)}
	}
	if info, err := os.Stat(s.path); err == nil && info.IsDir() && s.path != stdio {
		return failure{fileError("write", s.path, errors.New("it is a folder"))}
	}
	return nil
}

// write names the file's bank, heads it with the command, writes it and prints
// the figures, a line each. After Ctrl-C it still does, and then returns an error.
func (s *searchOutput) write(cmd *cobra.Command, file designfile.File, figures ...string) error {
	ctx := cmd.Context()
	interrupted := ctx.Err()
	cmd.SetContext(context.WithoutCancel(ctx))
	defer cmd.SetContext(ctx)

	text, err := s.text(cmd, file, interrupted != nil)
	if err != nil {
		return err
	}
	if err := writeBytes(cmd, s.path, text); err != nil {
		if interrupted != nil {
			fmt.Fprintln(cmd.ErrOrStderr(), err) // or only the interruption would show
		}
		return err
	}
	out := cmd.OutOrStdout()
	if s.path == stdio || s.path == "/dev/stdout" {
		out = cmd.ErrOrStderr()
	}
	for _, line := range figures {
		fmt.Fprintln(out, line)
	}
	if interrupted != nil {
		fmt.Fprintln(cmd.ErrOrStderr(), "wrote the best bank so far")
	}
	return interrupted
}

// text returns the file, named and under the command that made it.
func (s *searchOutput) text(cmd *cobra.Command, file designfile.File, interrupted bool) ([]byte, error) {
	file.Name = s.name
	body, err := file.Bytes()
	if err != nil {
		return nil, err
	}
	head := "# Made by:\n"
	if interrupted {
		head = "# The best so far when this command was interrupted:\n"
	}
	head += "#   " + commandLine(cmd) + "\n"
	if len(file.Header) > 0 {
		head += "#\n"
	}
	return append([]byte(head), body...), nil
}

// commandLine spells the command as a shell takes it. The output's folder is
// left out, so that the file is the same wherever it is written.
func commandLine(cmd *cobra.Command) string {
	words := []string{cmd.CommandPath()}
	for _, operand := range cmd.Flags().Args() {
		words = append(words, shellWord(operand))
	}
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		value := flag.Value.String()
		if list, ok := flag.Value.(pflag.SliceValue); ok {
			value = strings.Join(list.GetSlice(), ",")
		}
		switch {
		case !flag.Changed:
		case flag.Name == "output":
			if value != stdio && !strings.HasPrefix(value, "/dev/") {
				words = append(words, "-o", shellWord(filepath.Base(value)))
			}
		case flag.NoOptDefVal == "":
			words = append(words, "--"+flag.Name, shellWord(value))
		case flag.NoOptDefVal == value:
			words = append(words, "--"+flag.Name)
		default:
			words = append(words, "--"+flag.Name+"="+shellWord(value))
		}
	})
	return strings.Join(words, " ")
}

var plainWord = regexp.MustCompile(`^[\w./,:=+-]+$`)

// shellWord quotes a word, and masks whatever could end a comment's line.
func shellWord(word string) string {
	if plainWord.MatchString(word) {
		return word
	}
	word = strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return '?'
		}
		return r
	}, word)
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

// readPrototype reads one row or one column of taps: as many as --taps says, unless that is 0.
func (f *inputFlags) readPrototype(cmd *cobra.Command, path string, length int) ([]float64, error) {
	name, rows, err := f.readTaps(cmd, path)
	if err != nil {
		return nil, err
	}
	var taps []float64
	for _, row := range rows {
		if len(rows) > 1 {
			return nil, fmt.Errorf("%s holds a table, but a prototype is one row or one column; \"fbhdl import\" takes a bank's filters, and --decimal comma reads 0,5 as one number", name)
		}
		for _, tap := range row {
			if taps = append(taps, tap.Float()); math.Abs(tap.Float()) > 1e100 {
				return nil, fmt.Errorf("%s: tap %d is too large; scale the prototype down", name, len(taps))
			}
		}
	}
	if length != 0 && length != len(taps) {
		return nil, fmt.Errorf("%s has %d taps, not %d; leave out --taps to keep its length, or --from to design afresh", path, len(taps), length)
	}
	return taps, nil
}

// progressLine shows how a search goes, on standard error: one line that is
// redrawn on a terminal, and a line every few seconds in a log.
type progressLine struct {
	mutex sync.Mutex
	out   io.Writer
	width int // of the terminal, or 0 for a log
	shown time.Time
}

func newProgressLine(cmd *cobra.Command) *progressLine {
	p := &progressLine{out: cmd.ErrOrStderr()}
	if file, ok := p.out.(*os.File); ok && os.Getenv("TERM") != "dumb" {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil {
			p.width = width
		}
	}
	return p
}

// show may be called often, and from several goroutines.
func (p *progressLine) show(format string, details ...any) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	interval := 2 * time.Second
	if p.width > 0 {
		interval = 100 * time.Millisecond
	}
	if time.Since(p.shown) < interval {
		return
	}
	p.shown = time.Now()
	line := []rune(fmt.Sprintf(format, details...))
	if p.width > 0 {
		fmt.Fprintf(p.out, "\r%s\x1b[K", string(line[:min(len(line), p.width-1)]))
	} else {
		fmt.Fprintln(p.out, string(line))
	}
}

// clear takes the line off a terminal. Call it before printing anything else.
func (p *progressLine) clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.width > 0 {
		fmt.Fprint(p.out, "\r\x1b[K")
	}
}
