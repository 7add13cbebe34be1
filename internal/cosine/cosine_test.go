package cosine_test

import (
	"math/rand/v2"
	"testing"

	"github.com/fbhdl/fbhdl/internal/cosine"
)

func TestEverySmallSizeFollowsTheFormula(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 1))
	for m := 2; m <= 9; m++ {
		for n := 2 * m; n <= 6*m; n++ {
			for _, delay := range []int{n - 1, m - 1 + random.IntN(n-m)} {
				p := randomPrototype(random, m, n, delay)
				o := cosine.Options{Channels: m, Delay: delay, TypeII: random.IntN(4) == 0, Normalize: random.IntN(4) == 0}
				checkFormula(t, printed(p, 'g', 17), p, o, 1e-10)
			}
		}
	}
}
