package spec

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/agext/levenshtein"
	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/num/lists"
)

// Error is every mistake found in a design, in the order of their places.
type Error struct {
	Diagnostics hcl.Diagnostics

	sources map[string][]byte
}

// Place returns where the attribute or block with a path such as "input.bits"
// was given, or the bank's header if it was not.
func (d *Design) Place(path string) hcl.Range {
	if place, ok := d.places[path]; ok {
		return place
	}
	return d.places[""]
}

// Reject returns the diagnostics as an *Error that quotes the design's source,
// or nil if none is an error. Those with one place and summary count once.
func (d *Design) Reject(diags hcl.Diagnostics) error {
	if !diags.HasErrors() {
		return nil
	}
	seen := map[mistake]bool{}
	distinct := slices.DeleteFunc(slices.Clone(diags), func(diag *hcl.Diagnostic) bool {
		m := mistake{subject(diag), diag.Summary}
		repeated := seen[m]
		seen[m] = true
		return repeated
	})
	slices.SortStableFunc(distinct, func(a, b *hcl.Diagnostic) int {
		x, y := subject(a), subject(b)
		return cmp.Or(cmp.Compare(x.Filename, y.Filename), cmp.Compare(x.Start.Byte, y.Start.Byte))
	})
	return &Error{distinct, d.sources}
}

// mistake identifies an error, however many times a loop repeats it.
type mistake struct {
	place   hcl.Range
	summary string
}

func subject(diag *hcl.Diagnostic) hcl.Range {
	if diag.Subject == nil {
		return hcl.Range{}
	}
	return *diag.Subject
}

// Mistake is lower.Mistake, which describes it. Both are aliases, so that no
// internal type shows in that package.
type Mistake = struct {
	File          string
	Line, Column  int
	Summary, Cure string
}

// Mistakes implements lower.Error.
func (e *Error) Mistakes() []Mistake {
	return lists.Map(e.Diagnostics, func(diag *hcl.Diagnostic) Mistake {
		at := subject(diag)
		return Mistake{File: at.Filename, Line: at.Start.Line, Column: at.Start.Column, Summary: diag.Summary, Cure: diag.Detail}
	})
}

// Error prints each mistake's place, source line and cure.
func (e *Error) Error() string {
	var reports []string
	for _, diag := range e.Diagnostics[:min(len(e.Diagnostics), maxErrorsShown)] {
		report := printable(diag.Summary)
		if at := subject(diag); at.Start.Line > 0 {
			report = fmt.Sprintf("%s:%d:%d: %s%s", printable(at.Filename), at.Start.Line, at.Start.Column,
				report, quote(e.sources[at.Filename], at))
		}
		for line := range strings.Lines(diag.Detail) {
			if line = strings.TrimSpace(line); line != "" {
				report += "\n  " + printable(line)
			}
		}
		reports = append(reports, report)
	}
	if hidden := len(e.Diagnostics) - len(reports); hidden > 0 {
		reports = append(reports, fmt.Sprintf("and at least %d more", hidden))
	}
	return strings.Join(reports, "\n\n")
}

// quote returns the line on which a range starts and a marker under the range.
// Of a long line it shows the part around the marker.
func quote(src []byte, at hcl.Range) string {
	const reach = 100
	start := at.Start.Byte
	if len(src) == 0 || start < 0 || start > len(src) {
		return ""
	}
	const window = 2 * reach * utf8.UTFMax
	head := src[max(0, start-window):start]
	before := []rune(printable(string(head[bytes.LastIndexByte(head, '\n')+1:])))
	if len(before) > reach {
		before = append([]rune("..."), before[len(before)-reach/2:]...)
	}
	rest, _, _ := bytes.Cut(src[start:min(len(src), start+window)], []byte("\n"))
	marked := printable(string(rest[:max(0, min(len(rest), at.End.Byte-start))]))
	number := fmt.Sprint(at.Start.Line)
	return fmt.Sprintf("\n  %s | %s%s\n  %*s | %*s%s", number, string(before), clip(printable(string(rest)), reach),
		len(number), "", len(before), "", strings.Repeat("^", max(1, min(utf8.RuneCountInString(marked), reach))))
}

func clip(s string, length int) string {
	for i := range s {
		if length--; length < 0 {
			return s[:i] + "..."
		}
	}
	return s
}

// printable keeps a file's control characters away from the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case !unicode.IsGraphic(r):
			return utf8.RuneError
		}
		return r
	}, s)
}

// suggest names the choice that word is a likely misspelling of, or else lists
// the choices.
func suggest(word string, choices []string) string {
	if closest := nearest(word, choices); closest != "" {
		return fmt.Sprintf("Did you mean %q?", closest)
	}
	if len(choices) == 0 {
		return "None is defined."
	}
	return "Choose from: " + clip(strings.Join(choices, ", "), 1000) + "."
}

// nearest returns the choice that word is a likely misspelling of, or "".
func nearest(word string, choices []string) string {
	word = strings.ToLower(clip(word, maxNameLength))
	closest, least := "", min(len(word)/2, 3)+1
	for _, choice := range choices {
		if distance := levenshtein.Distance(word, strings.ToLower(clip(choice, maxNameLength)), nil); distance < least {
			closest, least = choice, distance
		}
	}
	return closest
}
