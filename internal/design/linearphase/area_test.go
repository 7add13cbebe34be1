package linearphase

import (
	"runtime"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

func areaProblem(channels, taps int, gain float64, adjust func(*Problem)) Problem {
	p := problem(channels, taps, 0, 0.01)
	p.Area, p.Gain, p.NoiseWeight = true, gain, UsualNoiseWeight
	adjust(&p)
	return p.withBudget()
}

func TestAreaSearchesMeetTheirProblems(t *testing.T) {
	for name, p := range map[string]Problem{
		"a block":      areaProblem(8, 8, 8.7, func(*Problem) {}),
		"type 1":       areaProblem(4, 8, 8.3, func(p *Problem) { p.Type, p.Both = 1, true }),
		"type 2":       areaProblem(4, 8, 8.3, func(p *Problem) { p.Type, p.SynthesisOnly = 2, true }),
		"a budget":     areaProblem(6, 12, 8.5, func(p *Problem) { p.Adders, p.Depth, p.Effort = 28, 8, 1e-3 }),
		"no gain":      areaProblem(4, 4, 0, func(p *Problem) { p.Adders, p.Vanishing = 10, [2]int{1, 1} }),
		"a large bank": areaProblem(12, 12, 8.5, func(p *Problem) { p.Effort = 1e-4 }),
	} {
		t.Run(name, func(t *testing.T) {
			best, _ := solve(t, p)
			if best.Gain < p.Gain || (best.Estimates[0].Cells == 0) != p.SynthesisOnly || (best.Estimates[1].Cells > 0) != p.pricesSynthesis() {
				t.Errorf("%.3f dB, with the estimates %v", best.Gain, best.Estimates)
			}
			if _, err := lower.Load("found.hcl", []byte(text(t, best)), []string{"image.width=48", "image.height=48"}); err != nil {
				t.Errorf("it takes no pictures: %v", err)
			}
		})
	}
}

func TestAreaIsSmallerThanWithTheFewestAdders(t *testing.T) {
	registers := func(area bool) (bits int) {
		best, _ := solve(t, areaProblem(8, 8, 8.78, func(p *Problem) { p.Area, p.Both = area, true }))
		if best.Gain < 8.78 {
			t.Errorf("%.3f dB", best.Gain)
		}
		bank := load(t, best)
		bank.Hardware.Target = ir.ICE40
		return core(t, bank, ir.Analysis).RegisterBits + core(t, bank, ir.Synthesis).RegisterBits
	}
	if least, usual := registers(true), registers(false); least >= usual {
		t.Errorf("%d register bits, against %d", least, usual)
	}
}

func TestTheCoresDoNotDecideTheLeastArea(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	result := func(cores int) string {
		runtime.GOMAXPROCS(cores)
		best, _ := solve(t, areaProblem(4, 8, 8.4, func(*Problem) {}))
		return text(t, best)
	}
	if result(1) != result(7) {
		t.Error("one core and seven disagree")
	}
}

// No block transform of four channels passes the Karhunen-Loève transform's 7.58 dB by much.
func TestAGainOutOfReachIsAnError(t *testing.T) {
	for _, area := range []bool{false, true} {
		p := areaProblem(4, 4, 8, func(p *Problem) { p.Area = area })
		if _, _, err := Run(t.Context(), p, nil); err == nil || !strings.Contains(err.Error(), "no bank of 8 dB, but one of 7.5") {
			t.Errorf("got %v", err)
		}
	}
}
