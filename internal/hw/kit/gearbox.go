package kit

import (
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// GatherRun gives a block for each run of as many codes as it has lanes, two or more. Lane 0
// is its lowest bits, and its earliest code.
func (c Circuit) GatherRun(name string, in Beat, lanes int) (out Beat) {
	bits := in.Word.Bits
	c.part(name, "gather", by(lanes, bits), func(p *part) {
		p.describe("Makes a block of each %d codes of %d bits, the first lowest.", lanes, bits)
		p.follow(c)
		in := p.beatIn(in)
		lane := p.Counter("lane", lanes, in.Valid)
		block := p.Register("gathered", lanes*bits, in.Valid)
		block.Value = netlist.Join(in.Word, block.All().Part(bits, block.Bits))
		out = p.beatOut(name, Beat{p.Flag("complete", And(in.Valid, lane.Last)), block.All()})
	})
	return out
}
