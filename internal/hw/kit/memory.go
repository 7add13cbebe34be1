package kit

import (
	"math/big"

	"github.com/fbhdl/fbhdl/internal/hw/engine"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// A RAM has one write port and one read port. Call Write and Read once each, in
// either order. Every address must be below the number of words.
type RAM struct {
	// Word is what Read returns, for logic that is built before its address.
	Word        netlist.Slice
	AddressBits int

	circuit  Circuit
	instance *netlist.Instance
}

// RAM adds a memory; name is the word that it reads, and comment says what it
// holds. The user promises to ignore a word that is read on the tick that writes
// it, which spares block RAM a bypass.
func (c Circuit) RAM(name, comment string, words, bits int) RAM {
	return c.ram(name, comment, "ram", words, bits, func(p *part, store *netlist.Memory, enable, address netlist.Expr) netlist.Expr {
		p.describe(heldWord + "\n" + anyWord)
		store.Collision = netlist.AnyWord
		return p.Data("word", netlist.Read{Memory: store, Address: address}, enable)
	})
}

const (
	heldWord = "read_data follows a clock after read_enable, and holds until the next read."
	anyWord  = "A read in the clock of a write to its address may give anything: the core ignores it."
)

// readPort builds a RAM's way of reading, and returns the word.
type readPort func(p *part, store *netlist.Memory, enable, address netlist.Expr) netlist.Expr

func (c Circuit) ram(name, comment, kind string, words, bits int, read readPort) RAM {
	words = max(words, 2)
	r := RAM{AddressBits: engine.IndexBits(words), circuit: c}
	r.instance = c.part(name, kind, by(words, bits), func(p *part) {
		p.describe("A RAM of %d words of %d bits, with a write port and a read port. It needs no first contents.", words, bits)
		store, address := p.Of.Memory(p.Section, "words", words, bits), netlist.Number(0, r.AddressBits)
		store.Enable, store.Address, store.Data = p.Input("write_enable", No), p.Input("write_address", address), p.Input("write_data", netlist.Number(0, bits))
		r.Word = p.Output("read_data", name, read(p, store, p.Input("read_enable", No), p.Input("read_address", address)))
	})
	r.instance.Comment = comment
	for _, pin := range r.instance.Pins {
		pin.Signal.Value = nil // so that Check finds a port that was forgotten
	}
	return r
}

// Write stores a word on each tick that it is told to.
func (r RAM) Write(address, word netlist.Expr, when ...netlist.Expr) {
	at := r.instance.At
	at("write_enable").Value, at("write_address").Value, at("write_data").Value = And(r.circuit.Enable(when...)), address, word
}

// Read returns the word at an address a tick later, which holds until the next read.
func (r RAM) Read(address netlist.Expr, when ...netlist.Expr) netlist.Slice {
	at := r.instance.At
	at("read_enable").Value, at("read_address").Value = And(r.circuit.Enable(when...)), address
	return r.Word
}

// ROM returns the word at an address a tick later, which holds until the next
// read. The address has engine.IndexBits(len(contents)) bits; words past the end
// are zero.
func (c Circuit) ROM(name string, contents []*big.Int, bits int, address netlist.Expr, when ...netlist.Expr) netlist.Slice {
	return c.NotedROM(name, nil, contents, nil, bits, address, when...)
}

// NotedROM is a ROM with a legend for its header, and a note beside each word.
func (c Circuit) NotedROM(name string, legend []string, contents []*big.Int, notes []string, bits int, address netlist.Expr, when ...netlist.Expr) (word netlist.Slice) {
	c.part(name, "rom", by(len(contents), bits), func(p *part) {
		p.describe("A table of %d words of %d bits.\n"+heldWord, len(contents), bits)
		table := p.Of.Memory(p.Section, "words", len(contents), bits)
		table.Contents, table.Notes, p.Of.Header = contents, notes, append(p.Of.Header, legend...)
		p.Tick = p.Input("read_enable", And(c.Enable(when...)))
		word = p.Output("read_data", name, p.Data("word", netlist.Read{Memory: table, Address: p.Input("read_address", address)}))
	})
	return word
}
