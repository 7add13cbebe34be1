package tune

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fbhdl/fbhdl/internal/design/prototype"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
)

// Band is a channel's pass and transition bands, in radians a sample. The rest
// of 0 to π, with the edges, is its stopband.
type Band struct{ Low, High float64 }

func (b Band) stops(frequency float64) bool { return frequency <= b.Low || frequency >= b.High }

// Options says what to tune for.
type Options struct {
	Bands []Band // one for each channel
	// Weights deepen parts of each stopband. Attenuations are then those less the weights.
	Weights prototype.Weights
	Taps    int // the length of the filters
	Bits    int // the fraction bits of a coefficient
	// Price is the decibels of attenuation that one adder a block is worth.
	Price float64
	// Adders, if not 0, is the most adders a block, as Result counts them.
	Adders int
	// Attenuation, if not 0, is the decibels to reach. Any more count half.
	Attenuation float64
	// Moments is how many vanishing moments to keep in every channel but the first.
	Moments int
	// Faithful does not reshape the ripples, and keeps the whole of each filter as
	// near as rounding would, unless Adders or Attenuation says how near.
	// Moments does not let the ripples be reshaped either.
	Faithful bool
	// Progress, if set, hears of the best so far after each trial.
	Progress func(attenuation float64, adders int)
}

// Result is a ladder with dyadic coefficients.
type Result struct {
	Parts [][]ladder.Step
	// Adders estimates the cost of a block, with no sharing between constants.
	Adders int
}

// weight returns the factor on a channel's gain at a frequency.
func (o Options) weight(channel int, frequency float64) float64 {
	if o.Weights == nil {
		return 1
	}
	return o.Weights.At(math.Abs(frequency*float64(len(o.Bands))/math.Pi - float64(channel) - 0.5))
}

type tuner struct {
	Options
	*model
	probe *probe
	grid  []float64
	best  trial
}

type trial struct {
	codes []float64
	survey
	adders int
	merit  float64
}

// Tune quantises a ladder, which is the parts in order. If ctx ends, the result
// is the best so far: plain rounding at the least.
func Tune(ctx context.Context, parts [][]ladder.Step, o Options) Result {
	m := newModel(slices.Concat(parts...), len(o.Bands), o.Bits)
	t := &tuner{Options: o, model: m, probe: m.newProbe(), grid: grid(o)}
	t.best.codes = m.rounded()
	if len(m.ideal) > 0 && ctx.Err() == nil {
		t.search(ctx)
	}
	result, first := Result{Adders: m.adders(t.best.codes)}, 0
	for _, part := range parts {
		result.Parts = append(result.Parts, m.ladder(t.best.codes, first, first+len(part)))
		first += len(part)
	}
	return result
}

// merit is what the search raises, in decibels.
func (t *tuner) merit(attenuation float64, adders int) float64 {
	const shortfallWeight, surplusWeight, overdraftPrice = 100, 0.5, 100
	if surplus := attenuation - t.Attenuation; t.Attenuation > 0 {
		attenuation = min(shortfallWeight*surplus, surplusWeight*surplus)
	}
	merit := attenuation - t.Price*float64(adders)
	if t.Adders > 0 {
		merit -= overdraftPrice * float64(max(adders-t.Adders, 0))
	}
	return merit
}

// try measures codes in full, and keeps them if they are the best.
func (t *tuner) try(codes []float64) trial {
	this := trial{codes: slices.Clone(codes), survey: t.survey(codes), adders: t.adders(codes)}
	this.merit = t.merit(this.attenuation, this.adders)
	if t.best.gains[0] == nil || this.merit > t.best.merit {
		t.best = this
	}
	if t.Progress != nil {
		t.Progress(t.best.attenuation, t.best.adders)
	}
	return this
}

// searchWork bounds the trials times the steps and channels that each one runs.
const searchWork = 400e6

func (t *tuner) search(ctx context.Context) {
	t.try(t.rounded())
	trials := int(searchWork / float64(2*len(t.grid)*(len(t.steps)+4*t.channels)))
	ideal := t.survey(t.ideal)
	groups := t.groups(ideal)
	if t.Faithful && t.Adders == 0 && t.Attenuation == 0 {
		t.follow(groups)
		return
	}
	t.scanPrices(ctx, groups, ideal, min(max(trials/2, 5), 60))
	if t.Faithful || t.Moments > 0 {
		return
	}
	sweeps, partners, random := min(trials/4, 40), partners(groups), rand.New(rand.NewPCG(2, 2))
	current := t.best
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		codes := slices.Clone(current.codes)
		heat := 0.5 / float64(len(codes)) * max(1-1.25*float64(sweep)/float64(sweeps), 0)
		t.polish(codes, current.survey, partners, heat, random)
		if current = t.try(codes); current.merit < t.best.merit-1 {
			current = t.best
		}
	}
}

// ridges are the shares of the mean sensitivity that hold coefficients near.
var ridges = []float64{3e-3, 3e-2, 3e-4}

func (t *tuner) beamWidth() int { return min(max(8000/len(t.ideal), 4), 48) }

// follow prices an adder at the error that rounding one coefficient makes.
func (t *tuner) follow(groups []group) {
	for _, g := range groups {
		stages, logMean := g.stages(ridges[0]), 0.0
		for _, s := range stages {
			logMean += math.Log(s.stiffness) / float64(len(stages))
		}
		t.fix(t.best.codes, stages, math.Exp(logMean)/12, t.beamWidth())
	}
}

// scanPrices fixes all the codes at several prices of an adder in mean square
// error: first over a wide range, and then ever closer about the best.
func (t *tuner) scanPrices(ctx context.Context, groups []group, ideal survey, trials int) {
	staged := make([][][]stage, len(ridges))
	// Errors that shallow stopbands would hide still show in the passbands.
	depth := max(ideal.attenuation, 40)
	room := math.Pow(10, -depth/10) / float64(len(t.ideal))
	codes := make([]float64, len(t.ideal))
	bestLevel, bestMerit := 0.0, math.Inf(-1)
	attempt := func(level float64, ridge int) {
		if staged[ridge] == nil {
			for _, g := range groups {
				staged[ridge] = append(staged[ridge], g.stages(ridges[ridge]))
			}
		}
		for _, stages := range staged[ridge] {
			t.fix(codes, stages, room*math.Pow(10, level), t.beamWidth())
		}
		if merit := t.try(codes).merit; merit > bestMerit {
			bestLevel, bestMerit = level, merit
		}
	}
	// Only a tight budget or a low target calls for errors above the ripples.
	lowest, span := -4.5, 4.0
	if t.Adders > 0 {
		span += 1.5 + depth/10
	} else if t.Attenuation > 0 {
		span += 0.5 + max(ideal.attenuation-t.Attenuation, 0)/10
	}
	coarse := max(trials/3, 3)
	for i := 0; i < coarse && ctx.Err() == nil; i++ {
		attempt(lowest+span*(float64(i)+0.5)/float64(coarse), 0)
	}
	reach := span / float64(coarse) / 2
	for i := 0; i < trials-coarse && ctx.Err() == nil; i++ {
		attempt(bestLevel+reach*float64(1-i%2*2), i/2%len(ridges))
		if i%2 == 1 {
			reach *= 0.75
		}
	}
}
