package testbench

import (
	"fmt"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// A tapSource loads a core with its design's own taps, again and again. The expected
// codes then do not depend on when a set takes effect.
type tapSource struct {
	File        string
	Count, Bits int
}

// addTaps writes the taps of a core that takes them, one a line in binary. For any other it returns nil.
func (b *Bench) addTaps(bank *ir.Bank, core *rtl.Core) *tapSource {
	if core.Taps == nil {
		return nil
	}
	taps := bank.Graph(core.Side).Filter().Taps
	source := &tapSource{core.Module + "_taps.vec", len(taps), core.Taps.Bits()}
	var text []byte
	for _, tap := range taps {
		text = fmt.Appendf(text, "%0*b\n", source.Bits, tap&(1<<source.Bits-1))
	}
	b.Vectors[source.File] = text
	return source
}
