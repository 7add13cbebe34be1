package linearphase

import "math"

// An entry is a bank that meets every constraint but perhaps the adders, or the gain.
type entry struct {
	bank
	slot  int
	score float64 // -Inf while there is no bank
}

// An archive holds the best bank found for each slot, which is a number of adders.
// In a search for area it is twice the depth, plus one if the bank reaches the gain.
type archive []entry

// lastSlot is the last whose banks are within the budget.
func (m *model) lastSlot() int {
	if m.Area {
		return 2*m.maxAdders + 1
	}
	return m.Adders
}

// meetsAll reports whether a slot's bank could be the answer.
func (m *model) meetsAll(slot int) bool { return slot <= m.lastSlot() && (!m.Area || slot%2 == 1) }

func (m *model) newArchive() archive {
	a := make(archive, m.maxAdders+1)
	if m.Area {
		a = make(archive, m.lastSlot()+1)
	}
	a.clear()
	return a
}

func (a archive) clear() {
	for i := range a {
		a[i].slot, a[i].score = i, math.Inf(-1)
	}
}

func (a archive) keep(b *bank, slot int, score float64) {
	if score > a[slot].score {
		a[slot].set(b)
		a[slot].score = score
	}
}

// front appends the entries within the adders that beat every cheaper one.
func (a archive) front(to []*entry, adders int) []*entry {
	best := math.Inf(-1)
	for i := range a[:min(adders, len(a)-1)+1] {
		if a[i].score > best {
			best, to = a[i].score, append(to, &a[i])
		}
	}
	return to
}

// best returns the best entry within the adders, or nil.
func (a archive) best(adders int) (best *entry) {
	score := math.Inf(-1)
	for i := 0; i <= adders && i < len(a); i++ {
		if a[i].score > score {
			best, score = &a[i], a[i].score
		}
	}
	return best
}
