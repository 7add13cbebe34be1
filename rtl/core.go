// Package rtl turns one side of a bank into a netlist. Every hardware decision
// is made here, once: adder graphs, widths, the pipeline and the handshake.
package rtl

import (
	"github.com/fbhdl/fbhdl/internal/netlist"
	"github.com/fbhdl/fbhdl/ir"
)

// Field is where one code lies in tdata. It is extended to whole bytes.
type Field struct {
	Offset int `json:"offset"`
	ir.Format
}

// PaddedBits returns the width of the field with its extension.
func (f Field) PaddedBits() int { return (f.Bits + 7) / 8 * 8 }

// Bus is the fields of one beat of tdata, lowest first.
type Bus []Field

// Bits returns the width of tdata.
func (b Bus) Bits() int { return b[len(b)-1].Offset + b[len(b)-1].PaddedBits() }

// Core is one hardware module and the facts that its user needs.
type Core struct {
	Module   string
	Side     ir.Side
	Hardware ir.Hardware
	Input    Bus
	Output   Bus
	// Latency counts the clock edges from the one that accepts a block to the
	// first that can deliver its result.
	Latency int
	// Adders counts the two-input adders, subtractors and negators that one
	// block costs, and Depth those on the longest path.
	Adders int
	Depth  int
	// RegisterBits counts the flip-flops.
	RegisterBits int
	// Netlist is for the printers; its type is not part of the API.
	Netlist *netlist.Module
}

func newBus(formats []ir.Format) Bus {
	var bus Bus
	offset := 0
	for _, format := range formats {
		field := Field{offset, format}
		bus = append(bus, field)
		offset += field.PaddedBits()
	}
	return bus
}
