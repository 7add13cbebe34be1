package chain

import (
	"fmt"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// segmentBits is about how many flip-flops share one enable.
const segmentBits = 600

// cut starts a segment. What a tick of the last one leaves in its registers is still
// there a clock later, when this one takes it, but no longer.
func (f *folder) cut() {
	c := kit.New(f.Module, fmt.Sprintf("Segment %d moves a clock after segment %d", f.segments, f.segments-1), nil)
	f.Circuit, f.Tick = c, c.Flag(fmt.Sprint("tick", f.segments), f.Tick)
	f.segments, f.opened, f.latency = f.segments+1, f.Module.RegisterBits(), f.latency+1-f.period
	f.markEarlier()
}

// isDue reports whether a segment is large enough to end with a stream, and may.
func (f *folder) isDue(s stream) bool {
	return f.Tick != nil && f.Module.RegisterBits() > f.opened+segmentBits && f.isOwn(s)
}

func (f *folder) markEarlier() {
	f.earlier = map[*netlist.Signal]bool{}
	for _, s := range f.Module.Signals() {
		f.earlier[s] = true
	}
}

// isOwn reports whether a stream comes wholly from the registers of this segment's stages.
// Only such a stream may cross a cut.
func (f *folder) isOwn(s stream) bool {
	own := true
	var visit func(netlist.Expr)
	visit = func(e netlist.Expr) {
		if bits, ok := e.(netlist.Slice); ok && f.earlier[bits.Signal] {
			own = false
		} else if ok && bits.Signal.Role == netlist.Wire {
			netlist.Walk(bits.Signal.Value, visit)
		}
	}
	netlist.Walk(netlist.Join(s.valid, packed(s.codes)), visit)
	return own
}
