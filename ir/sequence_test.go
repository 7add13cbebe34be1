package ir_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func TestCoarseFirst(t *testing.T) {
	source, _ := designs.Source("legall53")
	bank, err := lower.Load("legall53.hcl", source, []string{"image.width=3", "image.height=11", "tree.levels=2"})
	if err != nil {
		t.Fatal(err)
	}
	// By hand: a stripe of the 5/3 wavelet needs the coarser one that it lies in, and the
	// next. The highpass is one column wide, and the first level's lacks its sixth row.
	const want = "4@0 5@0 6@0 7@0 4@1 5@1 6@1 7@1 1@0 2@0 3@0 1@1 2@1 3@1 4@2 5@2 6@2 7@2 1@2 2@2 3@2 1@3 2@3 3@3 1@4 2@4 3@4 1@5"
	var got []string
	for at := range bank.Picture().CoarseFirst(bank.Pyramid(ir.Synthesis), 2) {
		got = append(got, fmt.Sprintf("%d@%d", bank.Picture().Subbands[at.Subband].ID, at.Y))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, " "), want)
	}
}
