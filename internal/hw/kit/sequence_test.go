package kit_test

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

func TestSequencesGiveTheirNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, c := range map[string]struct {
		length, below int
		value         func(i int) int
		tabled        bool
	}{
		"reversed bits":   {256, 256, func(i int) int { return int(bits.Reverse8(uint8(i))) ^ 5 }, false},
		"reversed digits": {120, 120, func(i int) int { return 119 - i%5*24 - i/5%3*8 - i/15 }, false},
		"exponents":       {256, 64, func(i int) int { return (i%64*[]int{0, 2, 1, 3}[i/64] + 32) % 64 }, false},
		"odd modulus":     {135, 45, func(i int) int { return (i % 45 * (i / 45 * 7)) % 45 }, false},
		"runs":            {100, 8, func(i int) int { return map[bool]int{true: 6}[i == 0 || i > 40] + i/99 }, false},
		"no pattern":      {70, 11, func(int) int { return random.IntN(11) }, true},
	} {
		s := kit.Sequence{Below: c.below}
		for i := range c.length {
			s.Values = append(s.Values, c.value(i))
		}
		m := &netlist.Module{}
		in := m.Port("in", netlist.Input, 2).All()
		value := kit.New(m, "", in.Bit(0)).Sequences("value", in.Bit(1), s)[0]
		if tabled := m.MemoryBits() > 0; tabled != c.tabled || s.Computable() == c.tabled {
			t.Errorf("%s: it has %d bits of table", name, m.MemoryBits())
		}
		for run, steps := testkit.Start(m), 0; steps < 2*c.length+3; {
			moves := random.Int64N(4) | random.Int64N(4)
			run.Set(in, moves)
			if run.Tick(); moves == 3 {
				if got := int(run.Get(value)); got != s.Values[steps%c.length] {
					t.Fatalf("%s: step %d gives %d, want %d", name, steps, got, s.Values[steps%c.length])
				}
				steps++
			}
		}
	}
}

func TestLinesDelayByTheirSteps(t *testing.T) {
	for _, length := range []int{1, 2, 8, 9, 17, 20} {
		m, random := &netlist.Module{}, rand.New(rand.NewPCG(5, 6))
		in := m.Port("in", netlist.Input, 9).All()
		line := kit.New(m, "", nil).Line("line", length, 8, in.Bit(8))
		line.Push(in.Part(0, 8))
		var pushed []int64
		for run := testkit.Start(m); len(pushed) < 100; run.Tick() {
			if old := len(pushed) - length; old >= 0 && run.Get(line.Oldest) != pushed[old] {
				t.Fatalf("a line of %d gives %d at step %d, want %d", length, run.Get(line.Oldest), len(pushed), pushed[old])
			}
			word := random.Int64N(512)
			if run.Set(in, word); word >= 256 {
				pushed = append(pushed, word-256)
			}
		}
	}
}
