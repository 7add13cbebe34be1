package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

var (
	pages     = []string{"README.md", "docs/benchmarks.md"}
	generated = regexp.MustCompile(`(?s)(<!-- generated: make bench, (\w+) -->\r?\n).*?(<!-- end generated -->)`)
)

// A sheet is one table in Markdown, with the figures that it may draw on.
type sheet struct {
	strings.Builder
	figures []figure
	err     error
}

func (s *sheet) figure(module string, target ir.Target) figure {
	i := indexOf(s.figures, module, target)
	if i < 0 {
		s.err = errors.Join(s.err, fmt.Errorf("%s has no figures for %s on %s; run make bench", figuresFile, module, target))
		return figure{}
	}
	return s.figures[i]
}

// head starts a table whose columns, after the first, are aligned as rule says in Markdown.
func (s *sheet) head(rule, first string, others ...string) {
	s.row(first, others...)
	s.WriteString("|---" + strings.Repeat("|"+rule, len(others)) + "|\n")
}

func (s *sheet) row(first string, others ...string) {
	s.WriteString(strings.ReplaceAll("| "+first+" | "+strings.Join(others, " | ")+" |\n", "  ", " "))
}

// currentPage returns a page with each of its tables made anew from the figures on file.
func currentPage(root, page string) (string, error) {
	ours, oursErr := readFigures(filepath.Join(root, figuresFile))
	peers, peersErr := readFigures(filepath.Join(root, peersFile))
	text, err := os.ReadFile(filepath.Join(root, page))
	if err := errors.Join(oursErr, peersErr, err); err != nil {
		return "", err
	}
	s := sheet{figures: append(ours, peers...)}
	current := generated.ReplaceAllStringFunc(string(text), func(old string) string {
		parts := generated.FindStringSubmatch(old)
		s.Reset()
		if write, known := tables[parts[2]]; known {
			write(&s)
		} else {
			s.err = errors.Join(s.err, fmt.Errorf("%s asks for the table %s, which bench/tables.go lacks", page, parts[2]))
		}
		return parts[1] + s.String() + parts[3]
	})
	return current, s.err
}

func rewritePages(root string) error {
	for _, page := range pages {
		text, err := currentPage(root, page)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(root, page), []byte(text), 0o644); err != nil {
			return err
		}
	}
	return nil
}
