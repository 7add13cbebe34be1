package timetable

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }

// randomTree returns a design whose block is short, below a block a clock.
func randomTree(random *rand.Rand) string {
	type shape struct{ channels, multiplicity, levels int }
	s := oneOf(random, shape{2, 1, 2}, shape{2, 1, 3}, shape{2, 1, 4}, shape{2, 1, 5}, shape{3, 1, 2}, shape{3, 1, 3}, shape{4, 1, 2}, shape{4, 2, 3}, shape{6, 1, 2}, shape{6, 2, 2})
	block := s.channels
	for range s.levels - 1 {
		block *= s.channels / s.multiplicity
	}
	divisor := 1 + random.IntN(block-1)
	for block%divisor != 0 {
		divisor--
	}
	lane := func() int { return random.IntN(s.channels) }
	other := func(a int) int { return (a + 1 + random.IntN(s.channels-1)) % s.channels }
	var steps []string
	for range 2 + random.IntN(3) {
		a := lane()
		tap := func() string {
			return fmt.Sprintf("tap(%d, %s, %d)", other(a), oneOf(random, "1/2", "-1/4", "3/8", "-1"), random.IntN(5)-2)
		}
		lift := fmt.Sprintf("lift(%d, [%s, %s])", a, tap(), tap())
		steps = append(steps, oneOf(random, lift, lift, lift, lift,
			fmt.Sprintf("%s(%d, %d)", oneOf(random, "haar", "butterfly"), a, other(a)),
			fmt.Sprintf("delay(%d, %d)", a, 1+random.IntN(3)),
			fmt.Sprintf("scale(%d, %s)", a, oneOf(random, "-1", "2", "1/2", "5/4"))))
	}
	role, bits := "", fmt.Sprint(oneOf(random, 1, 5, 8))
	if random.IntN(5) == 0 {
		role = `role = "transmultiplexer"`
	}
	return fmt.Sprintf(`bank "b" {
  channels = %d
  multiplicity = %d
  %s
  tree {
    levels = %d
    split = %q
  }
  input {
    bits = %s
    signed = %t
  }
  arithmetic {
    rounding = %q
    fraction_bits = %d
    coefficient_bits = 5
  }
  output {
    %s
  }
  hardware {
    samples_per_clock = %s
    streams = %d
    adders_per_stage = %d
    tlast = true
    user_bits = 3
    target = %q
  }
  steps = [%s]
}`, s.channels, s.multiplicity, role, s.levels, oneOf(random, "lowpass", "lowpass", "all"), bits, random.IntN(4) > 0,
		oneOf(random, "half_up", "floor", "half_even", "shift", "unbiased"), oneOf(random, 0, 0, 2),
		oneOf(random, "", "", "bits = 7", "bits = 6\noverflow = \"wrap\"", "bits = 8\nnormalize = true"),
		oneOf(random, "1", "1", fmt.Sprint(divisor), fmt.Sprint(divisor), "1/2", "1/7", "1/23"), oneOf(random, 1, 1, 3), oneOf(random, 1, 0, 2),
		oneOf(random, "ice40", "xilinx"), strings.Join(steps, ", "))
}
