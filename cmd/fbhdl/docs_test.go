package main

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

var (
	checkout = os.DirFS("../..")

	codeBlock   = regexp.MustCompile("(?ms)^```.*?^```")
	codeSpan    = regexp.MustCompile("`[^`]*`")
	linkTarget  = regexp.MustCompile(`(?:\]\(|src=")([^)"\s]+)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.+)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

// readManual returns the text of each page, by its path in the checkout.
func readManual(t *testing.T) map[string]string {
	t.Helper()
	names, err := fs.Glob(checkout, "docs/*.md")
	if err != nil || len(names) == 0 {
		t.Fatalf("no pages in docs: %v", err)
	}
	pages := map[string]string{}
	for _, name := range append(names, "README.md") {
		text, err := fs.ReadFile(checkout, name)
		if err != nil {
			t.Fatal(err)
		}
		pages[name] = strings.ReplaceAll(string(text), "\r", "")
	}
	return pages
}

// anchors spells a page's headings as GitHub does.
func anchors(page string) (all []string) {
	for _, match := range heading.FindAllStringSubmatch(codeBlock.ReplaceAllString(page, ""), -1) {
		all = append(all, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return all
}

// Words are counted as wc counts them, and the README is one of the pages.
func TestTheManualIsShort(t *testing.T) {
	const maxPages, maxWords = 24, 28_000
	pages, words := readManual(t), 0
	for _, page := range pages {
		words += len(strings.Fields(page))
	}
	if len(pages) > maxPages || words > maxWords {
		t.Errorf("%d pages and %d words, want at most %d and %d; a method that only contributors need belongs in its package's comment",
			len(pages), words, maxPages, maxWords)
	}
}

func TestSourcesNameOnlyPagesThatExist(t *testing.T) {
	pages, named := readManual(t), regexp.MustCompile(`docs/[\w-]+\.md`)
	err := fs.WalkDir(checkout, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || strings.HasSuffix(name, "_test.go") || !slices.Contains([]string{".go", ".tmpl", ".hcl"}, path.Ext(name)) {
			return err
		}
		text, err := fs.ReadFile(checkout, name)
		for _, page := range named.FindAllString(string(text), -1) {
			if pages[page] == "" {
				t.Errorf("%s names %s", name, page)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestDocsLinksResolve(t *testing.T) {
	pages := readManual(t)
	for name, page := range pages {
		prose := codeSpan.ReplaceAllString(codeBlock.ReplaceAllString(page, ""), "")
		for _, match := range linkTarget.FindAllStringSubmatch(prose, -1) {
			if strings.Contains(match[1], "://") {
				continue
			}
			target := name
			file, anchor, hasAnchor := strings.Cut(match[1], "#")
			if file != "" {
				target = path.Join(path.Dir(name), file)
			}
			if _, err := fs.Stat(checkout, target); err != nil {
				t.Errorf("%s links to %s: %v", name, match[1], err)
			} else if hasAnchor && !slices.Contains(anchors(pages[target]), anchor) {
				t.Errorf("%s links to %s, which is not a heading", name, match[1])
			}
		}
	}
}

func TestDocsNameEveryCommandAndFlag(t *testing.T) {
	pages := readManual(t)
	eachCommand(newRoot(), func(cmd *cobra.Command) {
		if cmd.Name() == "help" {
			return
		}
		if cmd.HasParent() && cmd.Parent().Name() == "completion" { // cobra's own, one for each shell
			cmd = cmd.Parent()
		}
		var about strings.Builder
		for _, page := range pages {
			if strings.Contains(page, cmd.CommandPath()) || strings.Contains(page, "`"+strings.TrimPrefix(cmd.CommandPath(), "fbhdl ")) {
				about.WriteString(page)
			}
		}
		if about.Len() == 0 {
			t.Errorf("no page shows %s", cmd.CommandPath())
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			spellings := "--" + flag.Name
			if flag.Shorthand != "" {
				spellings += "|-" + flag.Shorthand
			}
			if !regexp.MustCompile(`[^\w-](` + spellings + `)[^\w-]`).MatchString(about.String()) {
				t.Errorf("no page on %s has --%s", cmd.CommandPath(), flag.Name)
			}
		})
	})
}

func TestDocsListEveryPackage(t *testing.T) {
	page := readManual(t)["docs/architecture.md"]
	for _, pattern := range []string{"*/*.go", "*/*/*.go", "*/*/*/*.go", "*/*/*/*/*.go"} {
		files, err := fs.Glob(checkout, pattern)
		if err != nil {
			t.Fatal(err)
		}
		for i, file := range files {
			files[i] = path.Dir(file)
		}
		for _, folder := range slices.Compact(files) {
			name := strings.TrimPrefix(folder, "internal/")
			if !strings.HasPrefix(folder, ".") && !strings.Contains(folder, "testdata") && !strings.Contains(page, "`"+name+"`") {
				t.Errorf("docs/architecture.md lacks %s", folder)
			}
		}
	}
}
