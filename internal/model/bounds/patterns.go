package bounds

import (
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
)

// Patterns returns runs of whole input blocks that drive nodes to their upper
// and lower bounds, whatever came before. Outputs come first; if the other
// nodes need more than maxBlocks in all, an even sample of them follows. A graph
// of stages has none if it is too large to write out.
func Patterns(g *ir.Graph, maxBlocks int) [][]*big.Int {
	const mostFlatLanes = 256
	if f := g.Filter(); f != nil {
		return filterPatterns(g, f)
	}
	if g.Stages != nil && g.Channels() > mostFlatLanes {
		return nil
	}
	w := newWalker(g)
	var inner, outputs []signs
	if _, err := w.walk(func(f form) { inner = append(inner, signsOf(f, g.Channels())) }); err != nil {
		return nil
	}
	for _, l := range w.outputs() {
		outputs = append(outputs, signsOf(l.form, g.Channels()))
	}
	var runs [][]*big.Int
	seen := map[signs]bool{"": true}
	for _, group := range [][]signs{outputs, inner} {
		var distinct []signs
		blocks := 0
		for _, s := range group {
			if !seen[s] {
				seen[s] = true
				distinct = append(distinct, s)
				blocks += 2 * len(s) / g.Channels()
			}
		}
		if maxBlocks <= 0 {
			break
		}
		for i, stride := 0, (blocks+maxBlocks-1)/maxBlocks; i < len(distinct); i += stride {
			runs = append(runs, distinct[i].run(g.Inputs, '+'), distinct[i].run(g.Inputs, '-'))
			maxBlocks -= 2 * len(distinct[i]) / g.Channels()
		}
	}
	return runs
}

// signs has a '+', a '-' or a zero for each input sample that a node reads,
// the oldest block first.
type signs string

func signsOf(f form, channels int) signs {
	blocks := 0
	for i, e := range f {
		if e.symbol.source() >= channels {
			f = f[:i]
			break
		}
		blocks = max(blocks, e.symbol.age()+1)
	}
	s := make([]byte, blocks*channels)
	for _, e := range f {
		at := (blocks-1-e.symbol.age())*channels + e.symbol.source()
		s[at] = '+'
		if e.weight < 0 {
			s[at] = '-'
		}
	}
	return signs(s)
}

// run puts the highest code where the sign is high, and the lowest opposite.
func (s signs) run(formats []ir.Format, high byte) []*big.Int {
	codes := make([]*big.Int, len(s))
	for i := range codes {
		switch f := formats[i%len(formats)]; s[i] {
		case 0:
			codes[i] = new(big.Int)
		case high:
			codes[i] = f.Max()
		default:
			codes[i] = f.Min()
		}
	}
	return codes
}
