package main

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fbhdl/fbhdl/ir"
)

var update = flag.Bool("update", false, "rewrite the pages' tables from the figures on file")

func readPage(t *testing.T, root, page string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(root, page))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestPagesAreCurrent(t *testing.T) {
	if *update {
		if err := rewritePages(".."); err != nil {
			t.Fatal(err)
		}
	}
	shown := 0
	for _, page := range pages {
		want, err := currentPage("..", page)
		if err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.ReplaceAll(want, "\r", ""), readPage(t, "..", page)); diff != "" {
			t.Errorf("%s differs from the figures; run go test ./bench -run Pages -update\n%s", page, diff)
		}
		shown += len(generated.FindAllString(want, -1))
	}
	if shown != len(tables) {
		t.Errorf("the pages show %d tables of %d", shown, len(tables))
	}
}

func TestRecordChangesOneModuleOnBothPages(t *testing.T) {
	root := t.TempDir()
	for _, name := range append([]string{figuresFile, peersFile}, pages...) {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(readPage(t, "..", name)), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	fresh := figure{module: "dct8_pair analysis", target: ir.ICE40, size: 400, mhz: 100, rate: 8}
	if err := record(root, []figure{fresh}); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{
		figuresFile:          "\ndct8_pair analysis,ice40,400,0,0,0,100,8\n",
		"README.md":          "iCE40 | 400 / ",
		"docs/benchmarks.md": "| `dct8_pair` | 400 | 100 | 2000 | ",
	} {
		got := readPage(t, root, name)
		if !strings.Contains(got, want) || strings.Count(got, "\n") != strings.Count(readPage(t, "..", name), "\n") {
			t.Errorf("%s lacks %q, or has other lines than before:\n%s", name, want, got)
		}
	}
}

func TestRecordKeepsToThePagesMethod(t *testing.T) {
	for _, s := range []settings{{seeds: 5}, {seeds: usualSeeds, folder: "."}, {seeds: usualSeeds, catalogue: true}} {
		s.jobs, s.record = 1, true
		if err := s.run(t.Context(), new(strings.Builder), nil); err == nil || !strings.Contains(err.Error(), "-record takes") {
			t.Errorf("%+v gives %v", s, err)
		}
	}
}
