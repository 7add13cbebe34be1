package pseudoqmf

import (
	"math"
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/banks/fourier"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// A Side is a bank's analysis or its synthesis, with the gain of its filters.
type Side struct {
	Bank
	Gain exact.Number
}

// Regular reports whether the bank's DCT can be an FFT of half as many points.
func (b Bank) Regular() bool {
	m := b.Channels
	return m >= 4 && fourier.Smooth(m) && (m%4 == 0 || m%2 == 0 && b.halfway())
}

// A point is the two columns that pass the FFT together, each times a weight. Two
// phases of the signal meet them, and no other columns.
type point struct {
	columns [2]int
	weights [2]exact.Number
}

var plus, minus = exact.Int(1), exact.Int(-1)

// mirroredPoints lists columns k and M - k as an FFT of real samples pairs its bins.
// Columns 0 and M/2 come first, with weights of their own.
func (b Bank) mirroredPoints(first, middle exact.Number) (points []point, bins []int) {
	m := b.Channels
	points, bins = []point{{[2]int{0, m / 2}, [2]exact.Number{first, middle}}}, fourier.Mirrored(m/2)
	for _, k := range bins[1:] {
		points = append(points, point{[2]int{k, m - k}, [2]exact.Number{plus, minus}})
	}
	return points, bins
}

// halfwayPoints lists columns 2j and M - 1 - 2j for some j.
func (b Bank) halfwayPoints(js []int, second exact.Number) (points []point) {
	for _, j := range js {
		points = append(points, point{[2]int{2 * j, b.Channels - 1 - 2*j}, [2]exact.Number{plus, second}})
	}
	return points
}

// cosine4 adds a DCT-IV of halfwayPoints in order, and returns the j of each point that
// it leaves. Their second parts are negated.
func (b Bank) cosine4(c *fourier.Chain) (js []int) {
	twiddle := func(source string, js []int) {
		var exponents []int
		for _, j := range js {
			exponents = append(exponents, 8*j+1)
		}
		c.Rotate(source, exponents, 4*b.Channels)
	}
	twiddle("twiddles before the FFT", ladder.Span(0, b.Channels/2))
	js = c.Transform()
	twiddle("twiddles after the FFT", js)
	return js
}

func columnsOf(points []point) (columns []int) {
	for _, p := range points {
		columns = append(columns, p.columns[:]...)
	}
	return columns
}

// evenFirst lists the even channels and then the odd ones backwards, as Makhoul's DCT takes them.
func (b Bank) evenFirst() (channels []int) {
	for n := range b.Channels {
		channels = append(channels, min(2*n, 2*b.Channels-1-2*n))
	}
	return channels
}

// AnalysisStages returns branches that give some fraction bits, and a DCT-III or a DCT-IV.
func (s Side) AnalysisStages(p fourier.Precision, fractionBits int) *fourier.Chain {
	m, c := s.Channels, &fourier.Chain{Precision: p, Codes: s.Channels}
	points, bins := s.mirroredPoints(exact.Int(2), exact.Sqrt(exact.Int(2)))
	if s.halfway() {
		points = s.halfwayPoints(ladder.Span(0, m/2), plus)
	}
	kernel, phases := s.branches(p, points, m, fractionBits)
	for i, phase := range phases {
		phases[i] = m - 1 - phase
	}
	c.Reorder("the phases in pairs", phases)
	c.Add("the prototype's branches", kernel)
	if s.halfway() {
		points = s.halfwayPoints(s.cosine4(c), plus)
		c.Turn("the odd channels' signs", []fourier.Turn{fourier.NegateY})
		c.Reorder("the channels in order", fourier.Places(columnsOf(points)))
		return c
	}
	for i, k := range bins {
		bins[i] = 4*m - k
	}
	c.Rotate("twiddles before the FFT", bins, m)
	c.Untangle(fourier.ToSamples)
	c.ReorderPoints("the bins in order", fourier.Places(fourier.Mirrored(m/2)))
	c.Reorder("the channels in order", fourier.CodesAt(c.InverseTransform(), fourier.Places(s.evenFirst())))
	return c
}

// SynthesisStages returns a DCT-II or a DCT-IV, and then branches that take its results
// with some fraction bits.
func (s Side) SynthesisStages(p fourier.Precision, fractionBits int) (dct, branches *fourier.Chain) {
	m := s.Channels
	dct, branches = &fourier.Chain{Precision: p, Codes: m}, &fourier.Chain{Precision: p, Codes: m}
	points, bins := s.mirroredPoints(plus, exact.Sqrt(exact.Frac(1, 2)))
	if s.halfway() {
		dct.Reorder("the channels in pairs", columnsOf(s.halfwayPoints(ladder.Span(0, m/2), plus)))
		points = s.halfwayPoints(s.cosine4(dct), minus)
	} else {
		dct.Reorder("the even channels first", s.evenFirst())
		dct.MirroredTransform()
		dct.Rotate("twiddles after the FFT", bins, m)
	}
	kernel, phases := s.branches(p, points, -m, -fractionBits)
	branches.Add("the prototype's branches", kernel)
	branches.Reorder("the samples in order", fourier.Places(phases))
	return dct, branches
}

// The lanes of the branches' kernel: two inputs, one for the even and one for the odd
// taps of each phase, and two results.
const firstHalf, firstResult, branchLanes = 2, 6, 8

// branches returns the kernel between some points and their phases, whose taps are times
// 2^exponent. A phase's even taps meet one column and its odd taps one, so every group has
// the same products, and only the routes between those and the columns differ.
func (s Side) branches(p fourier.Precision, points []point, turn, exponent int) (k fourier.Kernel, phases []int) {
	m := s.Channels
	groupOf, ages := make([]int, m), ir.Blocks(len(s.Prototype), m)
	for i, column := range columnsOf(points) {
		groupOf[column] = i
	}
	pairs := make([][]int, m/2)
	routes, taps := make([][2][4]bool, m/2), make([][2][]*big.Rat, m/2)
	largest := math.MinInt
	for phase := range m {
		column, sign := s.fold(phase, turn)
		if sign == 0 {
			column, _ = s.fold(phase+m, turn)
		}
		group := groupOf[column] / 2
		lane := len(pairs[group])
		pairs[group] = append(pairs[group], phase)
		for age := range ages {
			tap, n := new(big.Rat), phase+age*m
			if column, sign := s.fold(n, turn); sign != 0 && n < len(s.Prototype) && s.Prototype[n].Sign() != 0 {
				part := groupOf[column] % 2
				routes[group][part][2*lane+age%2] = true
				tap = exact.Ldexp(s.Prototype[n].Mul(points[group].weights[part]).Mul(s.Gain).Mul(exact.Int(sign)).Rat(), exponent)
				_, top := exact.Frexp(tap)
				largest = max(largest, top+1)
			}
			taps[group][lane] = append(taps[group][lane], tap)
		}
	}
	k = fourier.Kernel{Points: 1, Spare: branchLanes - 2, Table: make([][]*big.Rat, m/2)}
	term := func(to, from, age int, coefficient func(group int) *big.Rat) {
		if len(k.Ops) == 0 || k.Ops[len(k.Ops)-1].Lanes[0] != to {
			k.Ops = append(k.Ops, ir.Op{Kind: ir.Lift, Lanes: []int{to}, Rounding: p.Rounding})
		}
		op := &k.Ops[len(k.Ops)-1]
		op.Terms = append(op.Terms, ir.Term{Lane: from, Age: age, Coefficient: big.NewRat(1, 1)})
		for group := range k.Table {
			k.Table[group] = append(k.Table[group], coefficient(group))
		}
	}
	filter := func(to, from, half int) {
		for age := half % 2; age < ages; age += 2 {
			term(to, from, age, func(group int) *big.Rat { return exact.Quantise(taps[group][half/2][age], p.Bits-largest) })
		}
	}
	route := func(to, from, part, half int) {
		term(to, from, 0, func(group int) *big.Rat { return fourier.Flag(routes[group][part][half]) })
	}
	if turn > 0 {
		for half := range 4 {
			filter(firstHalf+half, half/2, half)
		}
		for i := range 8 {
			route(firstResult+i/4, firstHalf+i%4, i/4, i%4)
		}
	} else {
		for i := range 8 {
			route(firstHalf+i/2, i%2, i%2, i/2)
		}
		for half := range 4 {
			filter(firstResult+half/2, firstHalf+half, half)
		}
	}
	k.Ops = append(k.Ops, fourier.Swap(0, firstResult), fourier.Swap(1, firstResult+1))
	for group := range k.Table {
		k.Table[group] = append(k.Table[group], fourier.Flag(true), fourier.Flag(true))
	}
	return k, slices.Concat(pairs...)
}
