package timetable

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// buildKernel has an engine build a unit, on wires that feed drives later: the timetable
// depends on the engine's latency.
func (b *builder) buildKernel(u *unit) (err error) {
	var sources []string
	for _, t := range u.tasks {
		sources = append(sources, t.Source)
	}
	c := b.Titled(fmt.Sprintf("%s: %s", u.name, strings.Join(sources, ", ")))
	wire := func(name string, bits int) netlist.Slice { return c.Wire(u.name+"_"+name, netlist.Number(0, bits)) }
	u.job = engine.Job{Graph: u.graph, Hardware: b.job.Hardware, Advance: b.job.Advance, Valid: wire("beat", 1), Trace: b.job.Trace}
	u.job.Hardware.Rate, u.job.Hardware.Streams = u.rate, 1
	for lane, f := range u.graph.Inputs[:u.in.lanes] {
		u.job.Codes = append(u.job.Codes, wire(fmt.Sprintf("code%d", lane), f.Bits))
	}
	for control := range u.controls() {
		u.job.Codes = append(u.job.Codes, wire(fmt.Sprintf("mirror%d", control), 1))
	}
	if u.beats == 1 { // scratch lanes are set before they are read
		u.job.Codes = append(u.job.Codes, make([]netlist.Slice, u.graph.Channels()-len(u.job.Codes))...)
	}
	if ids := u.groups << b.job.Hardware.IDBits(); ids > 1 && u.graph.Memory() > 0 {
		u.job.Hardware.Streams, u.job.StreamsApart = ids, u.groups > 1 || u.in.spacing > 1
		u.job.Sidebands = []engine.Sideband{{Name: engine.ID, Bits: wire("group", engine.IndexBits(ids))}, {Name: engine.Begun, Bits: wire("group_begun", 1)}}
	}
	b.Module.Scope(u.name+"_", u.name+". ")
	u.result, err = u.build(b.Module, u.job)
	b.Module.Scope("", "")
	for _, t := range u.tasks {
		b.result.Adders, b.result.Depth = b.result.Adders+t.Firings()*u.result.Adders, b.result.Depth+u.result.Depth
	}
	return err
}

// feed brings a unit its beats.
func (b *builder) feed(u *unit) {
	w := b.walk(u.in, "its firings take their codes from the stores")
	fires, groups, later := make([]int, w.rows), w.blank(), w.blank()
	for _, t := range u.tasks {
		for code := 0; code < len(t.From); code += w.lanes {
			beat, _ := t.beat(code)
			firing := code / t.Kernel.Takes
			row := beat % w.rows
			fires[row], groups[row], later[row] = 1, t.firstGroup+firing%t.Kernel.Groups, min(firing/t.Kernel.Groups, 1)
		}
	}
	reads := w.Wire(w.name+"_reads", kit.And(w.Flag(w.name+"_looked_up", w.due), w.field(w.name+"_fires", fires, 0), w.tag(validTag)))
	kit.Settle(u.job.Valid, w.Flag(w.name+"_fetched", reads))
	for lane, code := range b.read(w, reads, u.graph.Inputs) {
		kit.Settle(u.job.Codes[lane], code)
	}
	for control := range u.controls() {
		kit.Settle(u.job.Codes[w.lanes+control], w.Data(w.name+"_mirror_d1", mirror(w, u, control)))
	}
	if len(u.job.Sidebands) > 0 {
		var id []netlist.Expr
		if u.groups > 1 {
			id = append(id, w.field(w.name+"_group", groups, 0))
		}
		if b.streams > 1 {
			id = append(id, w.tag(engine.ID))
		}
		begun := kit.Or(w.field(w.name+"_later", later, 0), netlist.NonZero(w.tag(pastTag)))
		kit.Settle(u.job.Sideband(engine.ID), w.Data(w.name+"_group_d1", netlist.Join(id...)))
		kit.Settle(u.job.Sideband(engine.Begun), w.Data(w.name+"_begun_d1", begun))
	}
	w.finish()
}

// mirror returns one of a firing's controls, which follows one of its block's.
func mirror(w *walker, u *unit, control int) netlist.Expr {
	rows := map[int][]int{}
	for _, t := range u.tasks {
		for firing := range t.Firings() {
			if followed := t.Controls[firing*u.controls()+control]; followed != ir.Never {
				if rows[followed] == nil {
					rows[followed] = make([]int, w.rows)
				}
				beat, _ := t.beat(firing * t.Kernel.Takes)
				rows[followed][beat%w.rows] = 1
			}
		}
	}
	var set []netlist.Expr
	for _, followed := range slices.Sorted(maps.Keys(rows)) {
		set = append(set, kit.And(w.field(w.name+"_mirrors", rows[followed], 0), w.tag(engine.Controls).Bit(followed)))
	}
	return kit.Or(set...)
}
