package probe

import (
	"cmp"
	"math"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
)

// Tones are for channelisers, and for banks without a formula, whose channels are taken
// as bands of equal width. Frequencies are in channel spacings.

// placeChannels finds each channel's centre, and the spacings in the sample rate.
func (b *Bench) placeChannels() {
	if b.formula == nil {
		b.centres, b.spacings = b.filters.Centres(), 2*len(b.filters)
		return
	}
	b.spacings = b.formula.Channels
	for k := range b.channelOf(len(b.bank.Analysis.Outputs)-1) + 1 {
		if b.formula.Bins != nil {
			k = b.formula.Bins[k]
		}
		b.centres = append(b.centres, float64(k))
	}
}

func (b *Bench) channelOf(lane int) int {
	if b.formula == nil {
		return lane
	}
	return (lane + 2 - b.bank.Parts()) / 2 // real samples leave channel 0 one lane
}

// offset returns how far a tone lies above a channel's centre.
func (b *Bench) offset(tone float64, channel int) float64 {
	if b.bank.Complex {
		return math.Remainder(tone-b.centres[channel], float64(b.spacings))
	}
	return tone - b.centres[channel]
}

// typical returns the centre of a channel away from the ends. It is an odd one, since a
// tone at a round share of the sample rate would meet few twiddles.
func (b *Bench) typical() float64 {
	return slices.Sorted(slices.Values(b.centres))[min(len(b.centres)*3/8|1, len(b.centres)-1)]
}

// toneBlocks is even, so that a real subband's power at its centre comes out right.
func (b *Bench) toneBlocks() int { return 2 * min(max(b.blocksFor(noiseCodes/4), 4), 64) }

// tone returns each channel's power, once a full-scale tone has filled the bank.
func (b *Bench) tone(frequency float64) ([]float64, error) {
	g, parts, amplitude := b.bank.Analysis, b.bank.Parts(), b.fullScale()
	blocks := b.toneBlocks()
	x := make([]float64, (b.memory+blocks)*len(g.Inputs))
	for n := range len(x) / parts {
		_, turn := math.Modf(float64(frequency*float64(n)) / float64(b.spacings))
		sin, cos := math.Sincos(float64(2*math.Pi*turn) + 1)
		if x[parts*n] = math.Round(amplitude * cos); parts == 2 {
			x[2*n+1] = math.Round(amplitude * sin)
		}
	}
	y, err := b.run(x, ir.Analysis)
	if err != nil {
		return nil, err
	}
	powers := make([]float64, len(b.centres))
	for i, v := range values(y[b.memory*len(g.Outputs):], g.Outputs) {
		powers[b.channelOf(i%len(g.Outputs))] += float64(v*v) / float64(blocks)
	}
	return powers, nil
}

// Centred is what a full-scale tone at a channel's centre shows.
type Centred struct {
	power float64 // in that channel
	lanes int     // of that channel
	// RejectionDB is how far the strongest other channel lies below it.
	RejectionDB float64
}

// NoiseDB returns how far the error of one channel lies below the tone.
func (c Centred) NoiseDB(m Miss) float64 { return decibels(c.power, float64(c.lanes)*m.Error) }

// Centred tries the second channel, which lies near its own image, and a typical one.
func (b *Bench) Centred() (Centred, error) {
	worst := Centred{RejectionDB: math.Inf(1), lanes: 1}
	if b.formula != nil {
		worst.lanes = 2
	}
	for _, centre := range slices.Compact([]float64{slices.Sorted(slices.Values(b.centres))[min(1, len(b.centres)-1)], b.typical()}) {
		powers, err := b.tone(centre)
		if err != nil {
			return Centred{}, err
		}
		powers = append(powers, 0) // for a bank of one channel
		slices.Sort(powers)
		worst.power = powers[len(powers)-1]
		worst.RejectionDB = min(worst.RejectionDB, decibels(worst.power, powers[len(powers)-2]))
	}
	return worst, nil
}

// ToneStopband returns the least attenuation that a full-scale tone shows from the design's
// edge on. A channeliser is tried at that edge and at its prototype's highest lobe, both
// near DC and away from it. For other banks the figure is derived.
func (b *Bench) ToneStopband() (float64, error) {
	if b.formula == nil {
		return measure.ToneLeaks(b.bank, b.filters, measure.RoundingNoise(b.bank.Analysis)).ToneDB(), nil
	}
	edge, leak := cmp.Or(b.bank.StopbandEdge, measure.UsualEdge), 0.0
	lobe := b.formula.Shape().HighestLobe(edge)
	for _, tone := range []float64{edge, lobe, b.typical() + edge, b.typical() - lobe} {
		if !b.bank.Complex {
			tone = math.Abs(math.Remainder(tone, float64(b.spacings)))
		}
		powers, err := b.tone(tone)
		if err != nil {
			return 0, err
		}
		for k, power := range powers {
			if math.Abs(b.offset(tone, k)) > edge-1e-9 {
				leak = max(leak, power)
			}
		}
	}
	inside, err := b.tone(b.typical())
	if err != nil {
		return 0, err
	}
	return max(decibels(slices.Max(inside), leak), 0), nil
}

// A Trace is one channel's level while a tone is swept.
type Trace struct {
	Offsets []float64 // of the tone from the channel's centre
	DB      []float64 // against the highest level of any channel
}

// Sweep moves a full-scale tone across all of a few channels, or else across one. The other
// channels then see it from every distance. It takes fewer steps in a large bank.
func (b *Bench) Sweep() ([]Trace, error) {
	const few, mostSteps, leastSteps, codes = 4, 64, 16, 1 << 22
	first, span := b.typical()-0.5, 1
	if b.formula == nil && len(b.centres) <= few {
		first, span = 0, len(b.centres)
	}
	steps := span * min(max(codes/((b.memory+b.toneBlocks())*len(b.bank.Analysis.Outputs)*span), leastSteps), mostSteps)
	traces, peak := make([]Trace, len(b.centres)), 0.0
	for i := range steps {
		tone := first + float64(float64(span)*(float64(i)+0.5))/float64(steps)
		powers, err := b.tone(tone)
		if err != nil {
			return nil, err
		}
		for k, power := range powers {
			traces[k].Offsets, traces[k].DB, peak = append(traces[k].Offsets, b.offset(tone, k)), append(traces[k].DB, power), max(peak, power)
		}
	}
	for _, trace := range traces {
		for i, power := range trace.DB {
			trace.DB[i] = decibels(power, peak)
		}
	}
	return traces, nil
}
