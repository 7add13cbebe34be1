package datapath

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

// evaluate runs the nodes on unbounded integers, and fails if one leaves its
// range or has another sign than it claims.
func evaluate(g *Graph, in []*big.Int) ([]*big.Int, error) {
	// A node is left out of g.Nodes if only its known zeros are read.
	var nodes []*Node
	var collect func(*Node)
	collect = func(n *Node) {
		if n != nil && !slices.Contains(nodes, n) {
			collect(n.A.Node)
			collect(n.B.Node)
			collect(n.Carry.Of.Node)
			nodes = append(nodes, n)
		}
	}
	for _, n := range g.Nodes {
		collect(n)
	}
	var out []*big.Int
	before := map[*Node]*big.Int{}
	for block := range slices.Chunk(in, len(g.Inputs)) {
		now := map[*Node]*big.Int{}
		for i, n := range g.Inputs {
			now[n] = block[i]
		}
		value := func(o Operand, values map[*Node]*big.Int) *big.Int {
			v := new(big.Int)
			if word := values[o.Node]; word != nil {
				v.Rsh(word, uint(o.Drop)).Lsh(v, uint(o.Shift)).Add(v, big.NewInt(o.Fill))
			}
			return v
		}
		for _, n := range nodes {
			a, b := value(n.A, now), value(n.B, now)
			switch n.Kind {
			case Adder:
				low := value(n.Carry.Of, now)
				low.Mod(low, big.NewInt(1<<n.Carry.Bits))
				b.Add(b, big.NewInt((low.Int64()+int64(n.Carry.Bias))>>n.Carry.Bits))
				if n.Subtract {
					b.Neg(b)
				}
				if now[n] = a.Add(a, b); n.Jams && a.Bit(0) == 1 {
					a.SetBit(a, 1, 1)
				}
			case Memory:
				now[n] = value(n.A, before)
			case Rounder:
				now[n] = roundingStep(a, n)
			case Selector:
				if now[n] = a; value(n.Carry.Of, now).Bit(0) == 1 {
					now[n] = b
				}
			case Limiter:
				now[n] = bounds.Range{Lo: a, Hi: a}.Union(bounds.Range{Lo: n.Limit.Min(), Hi: n.Limit.Min()}).Meet(bounds.OfFormat(n.Limit)).Hi
			case Wrapper:
				now[n] = a.Sub(a, n.Limit.Min()).Mod(a, new(big.Int).Lsh(big.NewInt(1), uint(n.Limit.Bits))).Add(a, n.Limit.Min())
			}
			v := now[n]
			if v.Cmp(n.Span.Lo) < 0 || v.Cmp(n.Span.Hi) > 0 {
				return nil, fmt.Errorf("%s is %v, outside %v", n.Name, v, n.Span)
			}
			if like := now[n.signLike]; like != nil && (like.Sign() < 0) != (v.Sign() < 0) {
				return nil, fmt.Errorf("%s is %v, but %s is %v", n.Name, v, n.signLike.Name, like)
			}
		}
		for _, o := range g.Outputs {
			out = append(out, value(o.Operand, now))
		}
		before = now
	}
	return out, nil
}

func roundingStep(a *big.Int, n *Node) *big.Int {
	wide := []ir.Format{{Bits: 500, Signed: true}}
	factor := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Lsh(big.NewInt(1), uint(n.Fraction)))
	g := &ir.Graph{Inputs: wide, Outputs: wide, Ops: []ir.Op{{Kind: ir.Scale, Lanes: []int{0}, Factor: factor, Rounding: n.Rounding}}}
	rounded, _ := sim.New(g).Run([]*big.Int{a})
	return rounded[0].Sub(rounded[0], new(big.Int).Rsh(a, uint(n.Fraction)))
}

func agree(g *ir.Graph, in []*big.Int) error {
	return errors.Join(agreeWith(Options{}, g, in), agreeWith(Options{Rounders: true, Jams: true, Overtakes: true}, g, in))
}

func agreeWith(options Options, g *ir.Graph, in []*big.Int) error {
	built, err := Build(g, options)
	if err != nil {
		return err
	}
	if options.Rounders {
		built.ChainRoundings(func(adder, rounder *Node) bool { return adder.ID%2 == 0 && rounder.Fraction < 16 })
		built.StaggerButterflies(func(sum, difference *Node) *Node { return []*Node{sum, difference, nil}[sum.ID%3] })
	}
	got, err := evaluate(built, in)
	if err != nil {
		return fmt.Errorf("%w\n%s", err, g)
	}
	if want, err := sim.New(g).Run(in); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
		return fmt.Errorf("got  %v\nwant %v (%v)\n%s", got, want, err, g)
	}
	return nil
}

func TestAddersComputeTheGraph(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := testkit.AnyGraph(t, 20)
		if err := agree(g, append(slices.Concat(bounds.Patterns(g, 20)...), testkit.Signal(t, g.Inputs, 8)...)); err != nil {
			t.Fatal(err)
		}
	})
}

func TestReciprocalsAreExactForEveryCode(t *testing.T) {
	var every []*big.Int
	for code := range int64(256) {
		every = append(every, big.NewInt(code-128))
	}
	for _, rounding := range testkit.Roundings {
		for _, factor := range []string{"1/3", "-2/3", "1/6", "-7/10", "22/7", "1/255", "5/384", "1/1000"} {
			g, err := ir.Parse(fmt.Sprintf("inputs s8\nscale x0 %s %s\noutputs s12", rounding, factor))
			if err == nil {
				err = agree(g, every)
			}
			if err != nil {
				t.Error(err)
			}
		}
	}
}

func TestSeriesAreExactForEveryCode(t *testing.T) {
	for _, format := range []ir.Format{{Bits: 3, Signed: true}, {Bits: 7}, {Bits: 10, Signed: true}, {Bits: 300, Signed: true}} {
		var codes []*big.Int
		for i := range int64(1) << (min(format.Bits, 10) - 1) {
			codes = append(codes, new(big.Int).Add(format.Min(), big.NewInt(i)), new(big.Int).Sub(format.Max(), big.NewInt(i)))
		}
		for _, rounding := range []ir.Rounding{ir.Floor, ir.Ceil, ir.HalfUp, ir.HalfDown, ir.HalfEven} {
			for _, factor := range []string{"2/3", "-4/5", "4/7", "8/9", "-8/15", "16/17", "64/65", "1/12"} {
				g, err := ir.Parse(fmt.Sprintf("inputs %v\nscale x0 %s %s\noutputs s%d", format, rounding, factor, format.Bits+2))
				if err == nil {
					err = agree(g, codes)
				}
				if err != nil {
					t.Error(err)
				}
			}
		}
	}
}

func TestNoAdderTakesOneWordTwice(t *testing.T) {
	for _, rounding := range []ir.Rounding{ir.Floor, ir.HalfUp, ir.HalfDown} {
		lift := fmt.Sprintf("lift x0 += %s 1/16*x1\n", rounding)
		g, err := ir.Parse("inputs s8 s8 s8\nlift x0 += floor 1*x2\nlift x2 += floor 1*x0\n" + lift + lift + "outputs s12 s12 s12")
		if err != nil {
			t.Fatal(err)
		}
		if err := agree(g, slices.Concat(bounds.Patterns(g, 20)...)); err != nil {
			t.Error(err)
		}
		built, _ := Build(g, Options{})
		if slices.ContainsFunc(built.Nodes, func(n *Node) bool { return n.Kind == Adder && n.A == n.B }) {
			t.Errorf("%s gives\n%s", rounding, built)
		}
	}
}

func TestCosts(t *testing.T) {
	for _, c := range []struct {
		why, ops      string
		adders, depth int
	}{
		{"rounding rides on the carry", "lift x0 += half_even 1/8*x1", 1, 1},
		{"equal taps are added first", "lift x0 += half_up 3/8*x1 3/8*x1@1", 3, 3},
		{"lifts share a product", "lift x0 += half_up 3/8*x1\nlift x2 += half_up -3/4*x1", 3, 2},
		{"lifts in a row form a tree", "lift x0 += half_up 1/2*x1\nlift x0 += half_up 1/2*x2\nlift x0 += half_up 1/2*x3", 3, 2},
		{"a lane joins the early half of a product", "lift x0 += half_up 11/16*x1", 3, 2},
		{"undoing 9/8 takes two factors of a series", "scale x0 ceil 8/9\nlift x0 += floor 1*x1", 3, 3},
		{"a difference absorbs a sign", "butterfly x0 x1\nscale x1 floor -1", 2, 1},
		{"a lone sign needs a negator", "scale x1 floor -1", 1, 1},
	} {
		g, err := ir.Parse("inputs s8 s8 s8 s8\n" + c.ops + "\noutputs s12 s12 s12 s12")
		if err != nil {
			t.Fatal(err)
		}
		built, err := Build(g, Options{})
		if err != nil {
			t.Fatal(err)
		}
		if built.Adders() != c.adders || built.Depth() != c.depth {
			t.Errorf("%s: %d adders, %d deep; want %d, %d", c.why, built.Adders(), built.Depth(), c.adders, c.depth)
		}
	}
}
