// Package rtl turns one side of a bank into a netlist. Every hardware decision
// is made here, once: adder graphs, widths, the pipeline and the handshake.
package rtl

import (
	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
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
	Module string
	Side   ir.Side
	// Hardware has its Rate and Streams filled in.
	Hardware ir.Hardware
	// Input and Output are the fields of one beat. Where a block takes several
	// beats, lanes take turns in a field, and each keeps its own binary point.
	Input  Bus
	Output Bus
	// Pace is zero for a picture.
	Pace Pace
	// Taps is nil unless the core has the port s_axis_taps, which reloads its prototype.
	Taps Bus
	// Latency counts the clock edges from the one that accepts a block's first
	// beat to the first that can deliver a beat of its result, at the full rate.
	Latency int
	// Adders counts the two-input adders, subtractors and negators that one
	// block costs, and Depth those on the longest path.
	Adders int
	Depth  int
	// RegisterBits counts the flip-flops, and MemoryBits the RAM and ROM.
	RegisterBits int
	MemoryBits   int
	// Queued is the most beats that a stall can leave in a queue at the output.
	Queued int
	// Pauses is set if the core stops its input at the ends of lines or frames.
	Pauses bool
	// Video is nil unless the core is for pictures.
	Video *Video
	// Structure says in words how the core computes.
	Structure string
	// Netlist is for the printers; its type is not part of the API.
	Netlist *netlist.Module
	// Chain is for the proofs, and nil for most cores; its type is not part of the API.
	Chain *engine.Chain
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
