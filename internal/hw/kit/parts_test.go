package kit_test

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/hw/kit"
	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

func trials() []trial {
	return []trial{
		counter(1), counter(2), counter(3), counter(8), counter(11), upDown(1, 0), upDown(3, 5), pace(2), pace(3), pace(6),
		ram("ram", 6, false, func(c kit.Circuit) kit.RAM { return c.RAM("word", "", 5, 6) }),
		ram("ram_of_bits", 1, false, func(c kit.Circuit) kit.RAM { return c.RAM("word", "", 5, 1) }),
		ram("groups", 6, false, func(c kit.Circuit) kit.RAM { return c.GroupRAM("word", "", 5, 6, false) }),
		ram("groups_running", 6, true, func(c kit.Circuit) kit.RAM { return c.GroupRAM("word", "", 5, 6, true) }),
		rom("primes", 2, 3, 5, 7, 11), rom("squares", 1, 4, 9, 16, 25), begun(1), begun(6),
		fifo(2), fifo(5), fifo(8), skid(false), skid(true),
		atLeast(0), atLeast(3), atLeast(6), atLeast(8), counterTo(0), counterTo(5), counterTo(7), timer(),
		gatherRun(2), gatherRun(3), shiftQueue(2), shiftQueue(4), turnTiles(2), turnTiles(3),
	}
}

func counter(count int) trial {
	return trial{name: fmt.Sprint("counter", count), inputs: []int{1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			k := c.Counter("k", count, in[0])
			return []netlist.Expr{k.Value, k.Last, k.At(count / 2)}
		},
		check: func(t *testing.T, ticks []tick) {
			k := 0
			for n, at := range ticks {
				expect(t, n, at, k, bit(k == count-1), bit(k == count/2))
				k = (k + at.in[0]) % count
			}
		}}
}

func upDown(bits, initial int) trial {
	return trial{name: fmt.Sprint("updown", bits), inputs: []int{1, 1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			return []netlist.Expr{c.UpDown("k", bits, initial, in[0], in[1])}
		},
		check: func(t *testing.T, ticks []tick) {
			k := initial
			for n, at := range ticks {
				expect(t, n, at, k&(1<<bits-1))
				k += at.in[0] - at.in[1]
			}
		}}
}

func pace(apart int) trial {
	return trial{name: fmt.Sprint("pace", apart), inputs: []int{1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			return []netlist.Expr{c.Pace("due", apart, in[0])}
		},
		check: func(t *testing.T, ticks []tick) {
			earliest := 0
			for n, at := range ticks {
				expect(t, n, at, bit(n >= earliest))
				if n >= earliest && at.in[0] == 1 {
					earliest = n + apart
				}
			}
		}}
}

func ram(name string, bits int, givesNewWord bool, add func(kit.Circuit) kit.RAM) trial {
	const write, writeAt, data, read, readAt = 0, 1, 2, 3, 4
	return trial{name: name, inputs: []int{1, 3, bits, 1, 3},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			r := add(c)
			r.Write(in[writeAt], in[data], in[write])
			return []netlist.Expr{r.Read(in[readAt], in[read])}
		},
		shape: func(_ int, in []int) {
			in[writeAt], in[readAt] = in[writeAt]%5, in[readAt]%5
			if strings.HasPrefix(name, "groups") { // they write only while they read
				in[read] |= in[write]
			}
		},
		check: func(t *testing.T, ticks []tick) {
			words, word := slices.Repeat([]int{anything}, 5), anything
			for n, at := range ticks {
				expect(t, n, at, word)
				if at.in[write] == 1 {
					words[at.in[writeAt]] = at.in[data]
				}
				if at.in[read] == 1 {
					word = words[at.in[readAt]]
					if at.in[write] == 1 && at.in[writeAt] == at.in[readAt] && !givesNewWord {
						word = anything
					}
				}
			}
		}}
}

func rom(name string, words ...int) trial {
	return trial{name: name, inputs: []int{1, 3},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			var contents []*big.Int
			for _, word := range words {
				contents = append(contents, big.NewInt(int64(word)))
			}
			return []netlist.Expr{c.ROM("word", contents, 5, in[1], in[0])}
		},
		check: func(t *testing.T, ticks []tick) {
			word, padded := anything, slices.Concat(words, make([]int, 8))
			for n, at := range ticks {
				expect(t, n, at, word)
				if at.in[0] == 1 {
					word = padded[at.in[1]]
				}
			}
		}}
}

func begun(bits int) trial {
	return trial{name: fmt.Sprint("begun", bits), inputs: []int{1, bits},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			return []netlist.Expr{c.Begun("begun", in[1], in[0])}
		},
		check: func(t *testing.T, ticks []tick) {
			marked := map[int]int{}
			for n, at := range ticks {
				expect(t, n, at, marked[at.in[1]])
				marked[at.in[1]] |= at.in[0]
			}
		}}
}

func beatOf(in []netlist.Slice) kit.Beat { return kit.Beat{Valid: in[0], Word: in[1]} }
func wiresOf(b kit.Beat) []netlist.Expr  { return []netlist.Expr{b.Valid, b.Word} }

// fifo fills the queue to the brim, empties it, and then lets a few words pass at random.
func fifo(words int) trial {
	return trial{name: fmt.Sprint("fifo", words), inputs: []int{1, 8, 1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			taken := c.Later("taken", true)
			head := c.FIFO("head", words, beatOf(in), taken)
			kit.Settle(taken, kit.And(head.Valid, in[2]))
			return wiresOf(head)
		},
		shape: func(n int, in []int) {
			switch n / words % 6 {
			case 0:
				in[0], in[2] = 1, 0
			case 1, 2, 4, 5:
				in[0], in[2] = 0, 1
			}
		},
		check: func(t *testing.T, ticks []tick) {
			var arrivals []int
			for n, at := range ticks {
				if len(arrivals) == 0 || n < arrivals[0]+2 {
					expect(t, n, at, 0, anything)
				} else {
					expect(t, n, at, 1, ticks[arrivals[0]].in[1])
					arrivals = arrivals[at.in[2]:]
				}
				if at.in[0] == 1 {
					arrivals = append(arrivals, n)
				}
			}
		}}
}

func skid(registered bool) trial {
	return trial{name: fmt.Sprint("skid_", registered), inputs: []int{1, 8, 1}, everyClock: true,
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			out, ready := c.Skid("beat", beatOf(in), in[2], registered)
			return append(wiresOf(out), ready)
		},
		check: func(t *testing.T, ticks []tick) {
			var held []int
			for n, at := range ticks {
				ready := len(held) == 0
				if ready && at.in[0] == 1 {
					held = append(held, at.in[1])
				}
				if len(held) == 0 {
					expect(t, n, at, 0, anything, 1)
				} else {
					expect(t, n, at, 1, held[0], bit(ready))
					held = held[at.in[2]:]
				}
			}
		}}
}

const codeBits = 5

func gatherRun(lanes int) trial {
	return trial{name: fmt.Sprint("gather", lanes), inputs: []int{1, codeBits},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			return wiresOf(c.GatherRun("blocks", beatOf(in), lanes))
		},
		check: func(t *testing.T, ticks []tick) {
			in, out := beats(ticks)
			blocks := make([]int, len(in)/lanes)
			for i, code := range in[:len(blocks)*lanes] {
				blocks[i/lanes] |= code << (i % lanes * codeBits)
			}
			expectWords(t, out, blocks, 1)
		}}
}

func atLeast(n int) trial {
	return trial{name: fmt.Sprint("at_least", n), inputs: []int{3},
		build: func(_ kit.Circuit, in []netlist.Slice) []netlist.Expr { return []netlist.Expr{kit.AtLeast(in[0], n)} },
		check: func(t *testing.T, ticks []tick) {
			for i, at := range ticks {
				expect(t, i, at, bit(at.in[0] >= n))
			}
		}}
}

func counterTo(limit int) trial {
	return trial{name: fmt.Sprint("counter_to", limit), inputs: []int{1, 3}, shape: func(_ int, in []int) { in[1] = limit },
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			k := c.CounterTo("k", in[1], in[0])
			return []netlist.Expr{k.Value, k.Last}
		},
		check: func(t *testing.T, ticks []tick) {
			k := 0
			for n, at := range ticks {
				expect(t, n, at, k, bit(k == limit))
				k = (k + at.in[0]) % (limit + 1)
			}
		}}
}

func timer() trial {
	return trial{name: "timer", inputs: []int{3, 1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			return []netlist.Expr{c.Timer("idle", 3, kit.Equals(in[0], 0), in[1])}
		},
		check: func(t *testing.T, ticks []tick) {
			counted := 0
			for n, at := range ticks {
				expect(t, n, at, bit(counted >= 4))
				counted = (counted + at.in[1]) * bit(at.in[0] != 0)
			}
		}}
}

func shiftQueue(words int) trial {
	return trial{name: fmt.Sprint("shift_queue", words), inputs: []int{1, codeBits, 1},
		build: func(c kit.Circuit, in []netlist.Slice) []netlist.Expr {
			comes, taken := c.Wire("comes", kit.No), c.Wire("taken", kit.No)
			head, free := c.ShiftQueue("head", words, kit.Beat{Valid: comes, Word: in[1]}, taken)
			kit.Settle(comes, kit.And(in[0], free))
			kit.Settle(taken, kit.And(in[2], head.Valid))
			return []netlist.Expr{free, head.Valid, netlist.Mux{If: head.Valid, Then: head.Word, Else: netlist.Number(0, codeBits)}}
		},
		check: func(t *testing.T, ticks []tick) {
			var held []int
			for n, at := range ticks {
				free, valid := len(held) < words, len(held) > 0
				expect(t, n, at, bit(free), bit(valid), append(slices.Clone(held), 0)[0])
				if valid && at.in[2] == 1 {
					held = held[1:]
				}
				if free && at.in[0] == 1 {
					held = append(held, at.in[1])
				}
			}
		}}
}

func turnTiles(side int) trial {
	return trial{name: fmt.Sprint("turn_tiles", side), inputs: slices.Repeat([]int{codeBits}, side),
		build: func(c kit.Circuit, in []netlist.Slice) (out []netlist.Expr) {
			for _, word := range c.TurnTiles("column", in, c.Counter("row", side, kit.Yes).Last) {
				out = append(out, word)
			}
			return out
		},
		check: func(t *testing.T, ticks []tick) {
			for n := side; n < len(ticks); n++ {
				var column []int
				for _, row := range ticks[n/side*side-side:][:side] {
					column = append(column, row.in[n%side])
				}
				expect(t, n, ticks[n], column...)
			}
		}}
}
