package pipeline

import (
	"cmp"
	"slices"

	"github.com/fbhdl/fbhdl/internal/hw/datapath"
	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// firstStreamStage is the earliest stage that can hold delays for several
// streams. Stage 1 looks up whether the stream has begun.
const firstStreamStage = 2

// streamStore keeps the bank's delays in memories with a word for each stream.
// Reset cannot clear a memory, so a flag for each stream hides its words until
// its first block has written them.
type streamStore struct {
	*pipeline
	id *datapath.Node
	// count, if set, is the number of streams, whose past reset need not hide.
	count int
	apart bool // no stream comes twice running
	// told, if set, says whether the stream has begun.
	told  *datapath.Node
	begun []netlist.Slice // by stage, from 1
	nodes map[int][]*datapath.Node
	wires map[*datapath.Node]*netlist.Signal
	// keep stores a stage's delays: keepByID, or the caller's own way.
	keep Store
}

func newStreamStore(p *pipeline) *streamStore {
	s := &streamStore{pipeline: p, nodes: map[int][]*datapath.Node{}, wires: map[*datapath.Node]*netlist.Signal{}}
	s.keep = s.keepByID
	return s
}

// declare gives a Memory its wire; connect drives it.
func (s *streamStore) declare(n *datapath.Node) {
	stage := s.schedule.stage[n.ID]
	at := tap{node: n, stage: stage}
	s.nodes[stage] = append(s.nodes[stage], n)
	s.wires[n] = s.in(stage).Wire(s.name(at, "_now"), netlist.Number(0, n.Needed.Count())).Signal
	s.words[at] = word{s.wires[n].All(), n.Needed.Low, s.inverted[at]}
}

func (s *streamStore) idIn(stage int) netlist.Expr {
	return s.reader(stage).bits(datapath.Operand{Node: s.id}, 0, s.id.Format.Bits)
}

// connect builds one memory for each stage that has delays.
func (s *streamStore) connect() {
	for stage := range s.sections {
		nodes := s.nodes[stage]
		if len(nodes) == 0 {
			continue
		}
		var next []netlist.Expr
		for _, n := range nodes {
			next = append(next, s.reader(stage)(datapath.Read{Operand: n.A, Bits: n.Needed}, false))
		}
		for i, before := range s.keep(s.in(stage), stage, nodes, next) {
			wire, inverted := s.wires[nodes[i]], s.inverted[tap{node: nodes[i], stage: stage}]
			wire.Value = netlist.InvertIf(inverted, before)
			if s.id != nil && s.count == 0 {
				wire.Value = netlist.Mux{If: s.hasBegun(stage), Then: wire.Value, Else: zeros(wire.Bits, inverted)}
			}
		}
	}
}

func (s *streamStore) keepByID(c kit.Circuit, stage int, nodes []*datapath.Node, next []netlist.Expr) (before []netlist.Expr) {
	slices.Reverse(next)
	data := netlist.Join(next...)
	store := c.GroupRAM("delays", "the block before, for each stream", cmp.Or(s.count, 1<<s.id.Format.Bits), data.Width(), !s.apart)
	store.Write(s.idIn(stage), data, s.flow.valid(stage))
	stored, low := store.Read(s.idIn(stage-1)), 0
	for _, n := range nodes {
		before, low = append(before, stored.Part(low, low+n.Needed.Count())), low+n.Needed.Count()
	}
	return before
}

// hasBegun returns whether the stream in a stage has had a block before this one.
func (s *streamStore) hasBegun(stage int) netlist.Expr {
	if s.told != nil {
		return s.reader(stage).bits(datapath.Operand{Node: s.told}, 0, 1)
	}
	if s.begun == nil {
		s.begun = append(s.begun, s.in(1).Begun("stream_seen", s.idIn(1), s.flow.valid(1)))
	}
	for len(s.begun) < stage {
		s.begun = append(s.begun, s.in(len(s.begun)).Data("begun", s.begun[len(s.begun)-1]))
	}
	return s.begun[stage-1]
}
