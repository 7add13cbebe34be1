package chain

import "github.com/fbhdl/fbhdl/internal/hw/engine"

var indexBits = engine.IndexBits

// keepsPairs reports whether each even place and the next move as one.
func keepsPairs(from []int) bool {
	for i := 0; i < len(from); i += 2 {
		if from[i]%2 != 0 || from[i+1] != from[i]+1 {
			return false
		}
	}
	return true
}

func ofPairs(from []int) (pairs []int) {
	for i := 0; i < len(from); i += 2 {
		pairs = append(pairs, from[i]/2)
	}
	return pairs
}

func isInvolution(from []int) bool {
	for i, place := range from {
		if from[place] != i {
			return false
		}
	}
	return true
}

// colour gives each place one of some RAMs, a power of two, so that no beat meets a RAM
// twice, going in or coming out. Pairing neighbours on both sides forms cycles of even
// length, whose places alternate between two halves of the RAMs; and so on within each.
func colour(from []int, lanes int) []int {
	rams, places := make([]int, len(from)), make([]int, len(from))
	for i := range places {
		places[i] = i
	}
	for bit := 1; bit < lanes; bit *= 2 {
		in, out, done := partners(places, rams, bit), partners(from, rams, bit), make([]bool, len(from))
		for first := range rams {
			for place := first; !done[place]; place = out[in[place]] {
				done[place], done[in[place]] = true, true
				rams[in[place]] += bit
			}
		}
	}
	return rams
}

// partners pairs each place with the next in an order that has the same colour.
func partners(order, colours []int, count int) []int {
	partner, waiting := make([]int, len(order)), make([]int, count) // one more than a place
	for _, place := range order {
		if other := &waiting[colours[place]]; *other == 0 {
			*other = place + 1
		} else {
			partner[place], partner[*other-1], *other = *other-1, place, 0
		}
	}
	return partner
}
