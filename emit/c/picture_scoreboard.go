package c

import (
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// scoredPicture is a picture's cores, as the templates read them.
type scoredPicture struct {
	*ir.Bank
	Cores []scored
	// The example keeps the analysis core's beats in some Queues, by level, and passes
	// them on in runs.
	Queues              int
	RunQueues, RunBeats []int
}

func pictureScoreboard(bank *ir.Bank, analysis, synthesis *rtl.Core) (map[string][]byte, error) {
	p := bank.Picture()
	patience := 1000 + 10*(p.Levels[0].Area()+analysis.Latency+synthesis.Latency)
	s := scoredPicture{Bank: bank, Cores: []scored{{Core: analysis, Patience: patience}, {Core: synthesis}}, Queues: 1, RunQueues: []int{0}, RunBeats: []int{1}}
	if bank.Hardware.CoarseFirst {
		s.Queues, s.RunQueues, s.RunBeats = len(p.Levels), nil, nil
		for place := range p.CoarseFirst(bank.Pyramid(ir.Synthesis), synthesis.Hardware.Rate.Samples) {
			if level := p.Subbands[place.Subband].Level; s.RunQueues == nil || s.RunQueues[len(s.RunQueues)-1] != level {
				s.RunQueues, s.RunBeats = append(s.RunQueues, level), append(s.RunBeats, 0)
			}
			s.RunBeats[len(s.RunBeats)-1]++
		}
	}
	return render(bank.Name, s, "picture/scoreboard.sv", "picture/dpi_tb.sv", "dpi_tb.cpp")
}

// Ports returns the core's, but for its clock and reset.
func (s scored) Ports() []*netlist.Signal {
	m := s.Netlist
	return slices.DeleteFunc(slices.Clone(m.Ports), func(port *netlist.Signal) bool { return port == m.Clock || port == m.Reset })
}

func numbers(all []int) string { return list(all, strconv.Itoa, ",", "\n    ") }
