package ir

// Present returns the sides that the bank has, analysis first.
func (b *Bank) Present() (sides []Side) {
	for _, side := range []Side{Analysis, Synthesis} {
		if b.Graph(side) != nil || b.Program(side) != nil {
			sides = append(sides, side)
		}
	}
	return sides
}

// Subbands returns the rate of the subbands' side of a bank that takes hop samples at
// rate r for each block of some channels: the narrowest beat that keeps up, as seldom as
// it can come.
func (r Rate) Subbands(hop, channels int) Rate {
	if r = r.For(hop); r.Samples >= hop && r.Clocks == 1 {
		return Rate{r.Samples / hop * channels, 1}
	}
	beat, clocks := 1, hop/r.Samples*r.Clocks
	if clocks >= channels {
		return Rate{1, clocks / channels}
	}
	for channels%beat != 0 || channels/beat > clocks {
		beat++
	}
	return Rate{beat, 1}
}
