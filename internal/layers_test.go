package internal_test

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

var engines = []string{"internal/hw/engine", "internal/hw/pipeline", "internal/hw/serial", "internal/hw/sequencer", "internal/hw/stages", "internal/hw/raster"}

// Each rule names packages, and what they must not see, by the start of their paths.
var layerRules = []struct {
	packages string
	hidden   []string
	// direct allows what they see only through another package.
	direct bool
}{
	// The model is a check on the hardware only while it knows nothing of it.
	{packages: "sim", hidden: []string{"rtl", "internal/hw/", "internal/num/mcm"}},
	{packages: "internal/model/", hidden: []string{"rtl", "internal/hw/"}},
	{packages: "lower", hidden: []string{"sim", "rtl", "internal/hw/"}},
	{packages: "testbench", hidden: engines, direct: true},
	{packages: "emit/", hidden: engines, direct: true},
	{packages: "internal/lang/ladder", hidden: []string{"github.com/hashicorp/"}},
	{packages: "internal/banks/", hidden: []string{"github.com/hashicorp/"}},
	{packages: "internal/files/", hidden: []string{"sim"}},
	{packages: "cmd/fbhdl", hidden: []string{"github.com/hashicorp/", "github.com/zclconf/"}, direct: true},
	{packages: "ir", hidden: []string{"internal/"}},
}

func TestLayers(t *testing.T) {
	all := load(t, packages.NeedImports|packages.NeedDeps)
	for _, rule := range layerRules {
		ruled := slices.DeleteFunc(slices.Clone(all), func(pkg *packages.Package) bool { return !strings.HasPrefix(pkg.PkgPath, module+rule.packages) })
		if len(ruled) == 0 {
			t.Errorf("no package is named %s", rule.packages)
		}
		packages.Visit(ruled, func(pkg *packages.Package) bool {
			if !strings.HasPrefix(pkg.PkgPath, module) || rule.direct && !slices.Contains(ruled, pkg) {
				return false
			}
			for path := range pkg.Imports {
				if slices.ContainsFunc(rule.hidden, func(hidden string) bool { return strings.HasPrefix(strings.TrimPrefix(path, module), hidden) }) {
					t.Errorf("%s must not see %s, but %s imports it", rule.packages, path, pkg.PkgPath)
				}
			}
			return true
		}, nil)
	}
}
