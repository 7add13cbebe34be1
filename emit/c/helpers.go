package c

import (
	_ "embed"
	"regexp"
	"slices"
	"strings"
)

// Each paragraph of these defines one function, and calls only those before it.
var (
	//go:embed templates/narrow.inc
	narrowHelpers string
	//go:embed templates/wide.inc
	wideHelpers string
)

var helperName = regexp.MustCompile(`static inline \w+ (\w+\()`)

// helpersFor returns only the functions that the code needs, since compilers
// warn of the others.
func helpersFor(code string) string {
	all := strings.ReplaceAll(narrowHelpers, "NN", "32") + "\n" + strings.ReplaceAll(narrowHelpers, "NN", "64") + "\n" + wideHelpers
	needed := ""
	for _, helper := range slices.Backward(strings.Split(strings.TrimSpace(strings.ReplaceAll(all, "\r", "")), "\n\n")) {
		name := helperName.FindStringSubmatch(helper)[1]
		if calls(code, name) || calls(needed, name) {
			needed = "\n" + helper + "\n" + needed
		}
	}
	return needed
}

// calls reports whether name starts a word in the code.
func calls(code, name string) bool {
	return slices.ContainsFunc([]string{" ", "(", ")"}, func(before string) bool { return strings.Contains(code, before+name) })
}
