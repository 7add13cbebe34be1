package rtl

import (
	"errors"

	"github.com/fbhdl/fbhdl/internal/hw/stages"
	"github.com/fbhdl/fbhdl/internal/model/cascade"
	"github.com/fbhdl/fbhdl/ir"
)

// foldFrames takes a lone kernel with ends.
func foldFrames(bank *ir.Bank, side ir.Side, k *ir.Kernel) ([]layout, error) {
	h := bank.Hardware
	h.Rate, h.Streams = h.Rate.For(k.Takes), max(h.Streams, 1)
	switch {
	case k.Ends.Lag > 0 && !h.Backpressure:
		return nil, needsBackpressure("this bank needs time after each frame to finish it")
	case !h.TLast || k.Groups > 1 || k.Ends.Length > 0:
		return nil, errors.New("a core takes frames of any length, that end at tlast")
	}
	beat, blocks := h.Rate.Samples, max(h.Rate.Samples/k.Takes, 1)
	wide, err := cascade.Widen(k, blocks)
	if err != nil {
		return nil, err
	}
	layouts := []layout{{
		hardware: h, graph: wide.Graph, engine: stages.Blocks(wide), blocks: blocks, describe: describeStream(bank, k),
		in: shape{wide.Inputs()[:beat], bandsOf(h)}, out: shape{wide.Outputs()[:beat], bandsOf(h)},
		pauses: k.Ends.Lag > 0, mayBeBusy: k.Ends.Lag > 0,
	}}
	if beat < k.Takes {
		layouts = withLevelsShared(layouts, bank.Cascade(side))
	}
	for i, l := range layouts {
		layouts[i].engine = stages.Frames(wide.Ends, wide.Takes, l.engine)
	}
	return layouts, nil
}
