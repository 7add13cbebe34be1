package tune

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// groupSize bounds how many coefficients can make up for each other's errors.
	groupSize = 512
	// sampleWork bounds the sampled points times the coefficients.
	sampleWork = 2 << 20
)

// group is a run of coefficients. With d their distances from the ideal codes,
// the mean square error that they put in the stopbands is dᵀ·gram·d.
type group struct {
	first int
	gram  *mat.SymDense
}

// samples returns points spread over the stopbands, and more where the ideal
// bank has the least room. Their squared weights make a mean.
func (t *tuner) samples(ideal survey) []point {
	count := min(max(sampleWork/len(t.ideal), 1500), 4000)
	random := rand.New(rand.NewPCG(1, 1))
	points := slices.Clone(ideal.highest(min(count/4, len(ideal.ripples)/4)))
	for i := range count {
		k, side, frequency := i/2%t.channels, i%2, math.Pi*random.Float64()
		at := point{frequency: frequency, weight: t.weight(k, frequency) / ideal.gains[side][k], channel: k, dual: side == 1}
		if !t.Bands[k].stops(frequency) && !t.Faithful {
			at.weight /= 8
		}
		points = append(points, at)
	}
	for i := range points {
		points[i].weight /= math.Sqrt(float64(len(points)))
	}
	// An error that is small at several points near DC has small moments.
	for moment := range t.Moments {
		for i := 2; i < 2*t.channels; i++ {
			k, side := i/2, i%2
			weight := leakageWeight / ideal.gains[side][k] / math.Sqrt(float64(2*t.channels))
			points = append(points, point{frequency: float64(moment) / float64(t.Taps), weight: weight, channel: k, dual: side == 1})
		}
	}
	return points
}

func (t *tuner) groups(ideal survey) []group {
	n, points := len(t.ideal), t.samples(ideal)
	slopes := mat.NewDense(n, 2*len(points), nil)
	for j, at := range points {
		_, row := t.probe.slopes(t.ideal, at)
		for i, slope := range row {
			slopes.Set(i, 2*j, real(slope))
			slopes.Set(i, 2*j+1, imag(slope))
		}
	}
	size := groupSize
	if n > 2*groupSize {
		size /= 4
	}
	var groups []group
	for first := 0; first < n; first += size {
		g := group{first, new(mat.SymDense)}
		g.gram.SymOuterK(1, slopes.Slice(first, min(first+size, n), 0, 2*len(points)))
		groups = append(groups, g)
	}
	return groups
}

// stage is the fixing of one coefficient, when all the later ones are still free.
type stage struct {
	index     int
	stiffness float64   // the error a squared step, once the later ones have made up for it
	pull      []float64 // how far its best value moves with each earlier one's distance
}

// stages orders a group by a pivoted Cholesky factorisation, so that the least
// sensitive coefficients come last, when nothing can make up for them. The ridge
// keeps the coefficients near enough for the linear model to hold.
func (g group) stages(ridge float64) []stage {
	n := g.gram.SymmetricDim()
	rest, diagonal := mat.DenseCopyOf(g.gram), ridge*g.gram.Trace()/float64(n)+1e-300
	free := make([]int, n)
	for i := range free {
		free[i] = i
		rest.Set(i, i, rest.At(i, i)+diagonal)
	}
	order := make([]int, n)
	for s := n - 1; s >= 0; s-- {
		pivot := slices.MinFunc(free, func(a, b int) int { return cmp.Compare(rest.At(a, a), rest.At(b, b)) })
		free = slices.DeleteFunc(free, func(i int) bool { return i == pivot })
		order[s] = pivot
		for _, i := range free {
			floats.AddScaled(rest.RawRowView(i), -rest.At(i, pivot)/rest.At(pivot, pivot), rest.RawRowView(pivot))
		}
	}
	stages := make([]stage, n)
	for s, i := range order {
		stages[s] = stage{g.first + i, rest.At(i, i), make([]float64, s)}
		for earlier, j := range order[:s] {
			stages[s].pull[earlier] = -rest.At(i, j) / rest.At(i, i)
		}
	}
	return stages
}

// neighbours appends the whole numbers within reach of x, and the nearest
// multiples of each power of two, which are the cheap ones further off.
func neighbours(codes []float64, x, reach float64) []float64 {
	low, high := math.Floor(x-reach), math.Ceil(x+reach)
	for code := low; code <= high; code++ {
		codes = append(codes, code)
	}
	for step := 2.0; step <= 4*math.Abs(x); step *= 2 {
		if below := step * math.Floor(x/step); below < low {
			codes, low = append(codes, below), below
		}
		if above := step * math.Ceil(x/step); above > high {
			codes, high = append(codes, above), above
		}
	}
	return codes
}

// fix sets the stages' codes for the least error plus price times adders, by a
// beam search that keeps the best few partial choices.
func (t *tuner) fix(codes []float64, stages []stage, price float64, width int) {
	type choice struct {
		parent         int
		distance, loss float64
	}
	paths, losses := [][]float64{make([]float64, 0, len(stages))}, []float64{0}
	var choices []choice
	var options []float64
	for _, s := range stages {
		choices = choices[:0]
		ideal, reach := t.ideal[s.index], min(math.Sqrt(price/s.stiffness)+0.5, 12)
		for parent, path := range paths {
			best := ideal + floats.Dot(s.pull, path)
			options = neighbours(options[:0], best, reach)
			for _, code := range options {
				c := choice{parent, code - ideal, losses[parent] + s.stiffness*(code-best)*(code-best)}
				if len(choices) == width && c.loss >= choices[width-1].loss {
					continue
				}
				c.loss += price * float64(t.cost(s.index, code))
				at, _ := slices.BinarySearchFunc(choices, c, func(a, b choice) int { return cmp.Compare(a.loss, b.loss) })
				choices = slices.Insert(choices, at, c)
				choices = choices[:min(len(choices), width)]
			}
		}
		// A path's first child takes its storage over; the others copy it.
		next, taken := make([][]float64, len(choices)), make([]bool, len(paths))
		losses = losses[:0]
		for i, c := range choices {
			path := paths[c.parent]
			if taken[c.parent] {
				path = append(make([]float64, 0, len(stages)), path...)
			}
			next[i], taken[c.parent] = append(path, c.distance), true
			losses = append(losses, c.loss)
		}
		paths = next
	}
	for i, s := range stages {
		codes[s.index] = math.Round(t.ideal[s.index] + paths[0][i])
	}
}
