package rtl

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// newTapPort adds the stream that reloads a filter's taps, and returns nil if they are
// fixed. It has tready even where the other ports have none.
func newTapPort(m *netlist.Module, f *ir.Filter) (*engine.Taps, Bus) {
	if f == nil || f.TapBits == 0 {
		return nil, nil
	}
	p := newPort(m, "s_axis_taps", shape{formats: []ir.Format{f.TapFormat()}}, true, netlist.Input, netlist.Output)
	ready := kit.New(m, "Taps' handshake", nil).Wire("taps_free", kit.No)
	p.ready.Value = kit.And(ready, netlist.InvertIf(!m.ResetLow, m.Reset.All()))
	return &engine.Taps{Valid: p.valid.All(), Code: p.data.All().Part(0, f.TapBits), Ready: ready}, p.bus
}
