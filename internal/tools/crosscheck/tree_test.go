package crosscheck

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// The random ladders again, with all their options, as trees deep enough for the levels to share kernels.
func TestRandomTrees(t *testing.T) {
	t.Parallel()
	count := 2
	if testkit.Long() {
		count = 24
	}
	for n := 0; count > 0; n++ {
		channels := newGenerator(n).channels
		if channels > maxTreeChannels {
			continue
		}
		count--
		rate := []string{"1", "1/2", fmt.Sprint(channels), "1/9", "1"}[count%5]
		overrides := []string{fmt.Sprintf("tree.levels=%d", 9-2*channels), "hardware.samples_per_clock=" + rate}
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			t.Parallel()
			source := randomDesign(n)
			t.Log(source, overrides)
			bank, b := build(t, source, overrides...)
			if bank.Tree.Analysis == nil {
				t.Skip("its binary points differ from block to block")
			}
			if !strings.Contains(b.Analysis.Structure+b.Synthesis.Structure, "levels share") {
				t.Errorf("the cores are %s and %s", b.Analysis.Structure, b.Synthesis.Structure)
			}
			lint(t, bank, b)
			verify(t, b, quickSimulators[n%2])
		})
	}
}
