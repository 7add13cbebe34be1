package hdltext

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// Attribute is a hint to synthesis.
type Attribute struct{ Name, Value string }

// RAMAttributes tell Quartus (ramstyle), Synplify (syn_ramstyle) and Vivado
// (rw_addr_collision) whether a RAM needs a bypass. Only Vivado must be told that it does.
var RAMAttributes = map[netlist.Collision][]Attribute{
	netlist.AnyWord: {{"ramstyle", "no_rw_check"}, {"syn_ramstyle", "no_rw_check"}, {"rw_addr_collision", "no"}},
	netlist.NewWord: {{"rw_addr_collision", "yes"}},
}

// Split cuts a literal that is too long for a line into pieces of at most some bits.
func Split(c netlist.Const, bits int) (pieces netlist.Concat) {
	for low := (c.Bits - 1) / bits * bits; low >= 0; low -= bits {
		pieces = append(pieces, netlist.BigNumber(new(big.Int).Rsh(c.Value, uint(low)), min(bits, c.Bits-low)))
	}
	return pieces
}
