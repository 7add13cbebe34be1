package raster

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func planned(t *testing.T, design string, width, height, levels int, settings ...string) *Plan {
	t.Helper()
	source, _ := designs.Source(design)
	settings = append(settings, fmt.Sprint("image.width=", width), fmt.Sprint("image.height=", height), fmt.Sprint("tree.levels=", levels))
	bank, err := lower.Load("design.hcl", source, settings)
	if err != nil {
		t.Fatal(design, settings, err)
	}
	p, err := New(bank, ir.Synthesis)
	if err != nil {
		t.Fatal(design, settings, err)
	}
	return p
}

// Of the 5/3 wavelet, stripe s needs the lowpass of stripes up to s + 3 with two levels: line s of
// the next level, if odd, needs its stripe (s+1)/2, which is made of lines up to s + 3. Each
// further level doubles that and adds 3.
func TestShortQueuesAreRaisedToTheLead(t *testing.T) {
	for levels, lead := range map[int]int{2: 3, 3: 9, 4: 21} {
		p := planned(t, "legall53", 2048, 200, levels, "image.sequence=as_ready")
		clear(p.queued)
		if err := p.secureQueues(); err != nil {
			t.Fatal(err)
		}
		if stripes := p.queued[0] / p.levels[0].runs; stripes != lead {
			t.Errorf("%d levels queue %d whole stripes, want %d", levels, stripes, lead)
		}
	}
}

func TestShortLineBuffersAreFound(t *testing.T) {
	for _, sequence := range []string{"as_ready", "coarse_first"} {
		p := planned(t, "legall53", 256, 16, 2, "image.sequence="+sequence)
		// Two lines are made together, and one waits until all of the other has gone.
		p.buffered[1][0] = p.levels[1].runs / 4
		if err := p.secureQueues(); !errors.Is(err, errStalls) {
			t.Errorf("%s: got %v", sequence, err)
		}
	}
	a := planned(t, "haar", 256, 16, 2).analysis
	sizes := [][]int{nil, {0, 0}}
	if a.secureLowpasses(sizes); sizes[1][0] < a.levels[1].runs || sizes[1][1] == 0 || sizes[1][1] > a.inPipeline() {
		t.Errorf("the second level of analysis gets %v runs, for lines of %d", sizes[1], a.levels[1].runs)
	}
}

// The argument of sizes.go and the count of progress.go are independent, and must agree.
func TestSizesNeedNoRaising(t *testing.T) {
	count := 6
	if testkit.Long() {
		count = 150
	}
	for n := range count {
		random := rand.New(rand.NewPCG(uint64(n), 3))
		design, levels, settings := []string{"legall53", "haar", "cdf97", "vc2", "tran4x8", "jpegxs"}[n%6], 1+random.IntN(4), []string{}
		if design == "tran4x8" {
			levels = min(levels, 2)
		} else if rows := random.IntN(5) - 2; rows > 0 {
			levels, settings = levels-1, append(settings, fmt.Sprint("tree.row_levels=", rows))
		}
		settings = append(settings, fmt.Sprint("hardware.samples_per_clock=", 1<<max(random.IntN(5)-2, 0)), "image.sequence="+[]string{"as_ready", "as_ready", "coarse_first"}[random.IntN(3)])
		width, height := 1+random.IntN(4<<random.IntN(8)), 1+random.IntN(4<<random.IntN(7))
		p := planned(t, design, width, height, levels, settings...)
		if want := p.queues(); !slices.Equal(p.queued, want) {
			t.Errorf("%s %dx%d, %d levels, %v: queues of %v were raised to %v", design, width, height, levels, settings, want, p.queued)
		}
		if a := p.analysis; a != nil {
			sizes := a.analysisBuffers()
			if a.secureLowpasses(sizes); !slices.EqualFunc(sizes, a.analysisBuffers(), slices.Equal) {
				t.Errorf("%s %dx%d, %d levels, %v: buffers of %v were raised to %v", design, width, height, levels, settings, a.analysisBuffers(), sizes)
			}
		}
	}
}
