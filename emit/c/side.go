package c

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

const (
	// partOps limits a function's length, since compilers slow down on long ones.
	partOps = 100
	// shiftedBlocks is the longest history that is shifted; longer ones are rings.
	shiftedBlocks = 8
)

// side is one graph of the model: a direction, or a pass over a picture.
type side struct {
	*ir.Graph
	Side     string
	Prefix   string
	Lane     kind
	LaneType string     // as the header spells it
	Frame    *ir.Kernel // nil for a signal without end
	// Past and Rings count the state's codes and cursors.
	Past, Rings int
	// Load, Parts and Store are the statements of one block, in order.
	Load, Store string
	Parts       []string
	// Functions come before those statements, in a graph of stages.
	Functions string
	// Reloads is a filter whose taps can be loaded, into the past from TapsAt on.
	Reloads *ir.Filter
	TapsAt  int

	inGroup    bool       // it is a kernel's, with past in place of the state's
	widest     int        // the signed bits of the widest value
	magnitudes []*big.Int // of each lane, before the operation being printed
}

func newSide(bank *ir.Bank, name string, g *ir.Graph, code kind) (*side, error) {
	if g.Stages != nil {
		return newChain(bank, name, g, code)
	}
	s := &side{Graph: g, Side: name, Prefix: bank.Name + "_" + name, Lane: code}
	if err := s.addOperations(); err != nil {
		return nil, err
	}
	if s.LaneType = s.Lane.String(); s.Lane == wide {
		s.LaneType = bank.Name + "_wide"
	}
	for lane, f := range g.Inputs {
		s.Load += fmt.Sprintf("    x[%d] = %s;\n", lane, s.Lane.from(code, code.wrap(fmt.Sprintf("in[%d]", lane), f)))
	}
	for lane := len(g.Inputs); lane < g.Lanes(); lane++ {
		s.Load += fmt.Sprintf("    x[%d] = %s;\n", lane, s.Lane.constant(new(big.Int)))
	}
	for lane := range g.Outputs {
		s.Store += fmt.Sprintf("    out[%d] = %s;\n", lane, code.from(s.Lane, laneName(lane)))
	}
	return s, nil
}

// addOperations widens the lanes as far as the graph needs, and prints its Parts.
func (s *side) addOperations() error {
	g := s.Graph
	proven, err := bounds.Of(g)
	if err != nil {
		return err
	}
	for _, r := range slices.Concat(proven.Written...) {
		s.widest = max(s.widest, r.SignedBits())
	}
	s.Lane = max(s.Lane, kindOf(s.widest))
	for _, f := range g.Inputs {
		s.magnitudes = append(s.magnitudes, bounds.OfFormat(f).Magnitude())
	}
	s.magnitudes = append(s.magnitudes, slices.Repeat([]*big.Int{new(big.Int)}, g.Spare)...)
	for i, op := range g.Ops {
		if i%partOps == 0 {
			s.Parts = append(s.Parts, "")
		}
		text := "    " + strings.Join(s.statements(op), "\n    ") + "\n"
		if i%partOps == 0 || op.Source != g.Ops[i-1].Source {
			text = "\n    /* " + commentText(describe(op)) + " */\n" + text
		}
		s.Parts[len(s.Parts)-1] += text
		for j, lane := range op.Lanes {
			s.magnitudes[lane] = proven.Written[i][j].Magnitude()
		}
	}
	return nil
}

func describe(op ir.Op) string {
	if op.Source == "" {
		return op.String()
	}
	return op.Source
}

func laneName(lane int) string { return fmt.Sprintf("x[%d]", lane) }

// holding returns the type for values up to the sum of the magnitudes.
func (s *side) holding(magnitudes ...*big.Int) kind {
	sum := new(big.Int)
	for _, m := range magnitudes {
		sum.Add(sum, m)
	}
	s.widest = max(s.widest, sum.BitLen()+1)
	return max(s.Lane, kindOf(sum.BitLen()+1))
}

func (s *side) read(k kind, lane int) string { return k.from(s.Lane, laneName(lane)) }

func (s *side) write(lane int, k kind, value string) string {
	return laneName(lane) + " = " + s.Lane.from(k, value) + ";"
}

func declare(k kind, name, value string) string {
	return fmt.Sprintf("const %s %s = %s;", k, name, value)
}

// scoped puts statements in braces if they declare something.
func scoped(statements ...string) []string {
	if !strings.HasPrefix(statements[0], "const ") {
		return statements
	}
	lines := []string{"{"}
	for _, statement := range statements {
		lines = append(lines, "    "+statement)
	}
	return append(lines, "}")
}

func (s *side) statements(op ir.Op) []string {
	a := op.Lanes[0]
	switch op.Kind {
	case ir.Lift, ir.Select, ir.Scale, ir.Delay, ir.Fir:
		var constants weights
		constants.sizes, constants.denominator = exact.CommonDenominator(op.Linear()[0].Coefficients())
		return s.product(op, constants)
	case ir.Butterfly, ir.Unbutterfly:
		b, divisor := op.Lanes[1], one
		if op.Kind == ir.Unbutterfly {
			divisor = big.NewInt(2)
		}
		k := s.holding(s.magnitudes[a], s.magnitudes[b])
		if op.Kind == ir.Unbutterfly && op.Unbiased {
			k = s.holding(s.magnitudes[a], s.magnitudes[b], divisor)
			return scoped(declare(k, "sum", k.add(s.read(k, a), s.read(k, b))), declare(k, "difference", k.sub(s.read(k, a), s.read(k, b))),
				s.write(a, k, k.round("sum", divisor, ir.HalfOdd)), s.write(b, k, k.round("difference", divisor, ir.HalfOdd)))
		}
		return scoped(declare(k, "a", s.read(k, a)+", b = "+s.read(k, b)),
			s.write(a, k, k.floor(k.add("a", "b"), divisor)), s.write(b, k, k.floor(k.sub("a", "b"), divisor)))
	case ir.Permute:
		var reads, writes []string
		for i, from := range op.From {
			old := fmt.Sprintf("old%d", from)
			reads, writes = append(reads, declare(s.Lane, old, laneName(from))), append(writes, s.write(op.Lanes[i], s.Lane, old))
		}
		return scoped(append(reads, writes...)...)
	case ir.Recentre:
		k := s.holding(s.magnitudes[a], bounds.OfFormat(op.Limit).Magnitude())
		return []string{s.write(a, k, k.add(s.read(k, a), k.constant(op.Offset())))}
	case ir.Saturate, ir.Wrap:
		k := s.holding(bounds.OfFormat(op.Limit).Magnitude())
		if op.Kind == ir.Wrap {
			return []string{s.write(a, k, k.wrap(s.read(k, a), op.Limit))}
		}
		return []string{s.write(a, k, k.call("clamp", s.read(k, a), k.constant(op.Limit.Min()), k.constant(op.Limit.Max())))}
	default:
		panic("c: no statement for " + op.Kind.String())
	}
}

// weights are a sum's numerators; or with entries, the greatest that those can be.
type weights struct {
	sizes       []*big.Int
	entries     []string
	denominator *big.Int
}

// product prints an operation that rounds one weighted sum of terms.
func (s *side) product(op ir.Op, w weights) []string {
	written := op.Linear()[0]
	a, terms, rounding := written.Lane, written.Terms, written.Rounding
	weights, denominator := slices.Clone(w.sizes), w.denominator
	sizes := []*big.Int{denominator}
	if op.Kind == ir.Lift {
		sizes = append(sizes, s.magnitudes[a])
	}
	for i, t := range terms {
		size := new(big.Int).Add(s.magnitudes[t.Lane], one) // the weight must fit even if the lane is zero
		sizes = append(sizes, size.Abs(size.Mul(size, weights[i])))
	}
	k := s.holding(sizes...)
	operands, updates := s.histories(terms)
	for i := range operands {
		if operands[i] = k.from(s.Lane, operands[i]); w.entries != nil && k == wide {
			weights[i], operands[i] = one, k.call("mul", k.from(narrow64, w.entries[i]), operands[i])
		} else if w.entries != nil {
			weights[i], operands[i] = one, w.entries[i]+" * "+operands[i]
		}
	}
	sum := k.constant(new(big.Int))
	if len(terms) > 0 {
		sum = k.weighted(weights, operands)
	}
	if op.Kind != ir.Lift && len(updates) > 0 { // the history may be of the lane being written
		return scoped(slices.Concat([]string{declare(k, "old", sum)}, updates, []string{s.assign(op, k, k.round("old", denominator, rounding))})...)
	}
	var lines []string
	if readsTwice(rounding, denominator) {
		lines, sum = []string{declare(k, "sum", sum)}, "sum"
	}
	return scoped(slices.Concat(lines, []string{s.assign(op, k, k.round(sum, denominator, rounding))}, updates)...)
}

func (s *side) assign(op ir.Op, k kind, value string) string {
	a := op.Lanes[0]
	switch inPlace := k == s.Lane && k != wide; {
	case op.Kind == ir.Select && len(op.When) > 0:
		return "if (" + s.Lane.nonzero(laneName(op.When[0])) + ") { " + s.write(a, k, value) + " }"
	case op.Kind != ir.Lift:
		return s.write(a, k, value)
	case inPlace && op.Subtract:
		return laneName(a) + " -= " + value + ";"
	case inPlace:
		return laneName(a) + " += " + value + ";"
	case op.Subtract:
		return s.write(a, k, k.sub(s.read(k, a), value))
	}
	return s.write(a, k, k.add(s.read(k, a), value))
}

// histories sets aside state for the terms that look back, one run for each
// lane. It returns each term's operand, and the statements that move the runs on.
func (s *side) histories(terms []ir.Term) (operands, updates []string) {
	depths, readers := map[int]int{}, map[int]func(age int) string{}
	for _, t := range terms {
		depths[t.Lane] = max(depths[t.Lane], t.Age)
	}
	for _, t := range terms {
		if t.Age == 0 {
			operands = append(operands, laneName(t.Lane))
			continue
		}
		if readers[t.Lane] == nil {
			reader, update := s.history(t.Lane, depths[t.Lane])
			readers[t.Lane], updates = reader, append(updates, update...)
		}
		operands = append(operands, readers[t.Lane](t.Age))
	}
	return operands, updates
}

func (s *side) history(lane, depth int) (read func(age int) string, update []string) {
	start := s.Past
	s.Past += depth
	if depth <= shiftedBlocks || s.inGroup {
		past := map[bool]string{false: "state->past", true: "past"}[s.inGroup]
		read = func(age int) string { return fmt.Sprintf("%s[%d]", past, start+age-1) }
		for age := depth; age > 1; age-- {
			update = append(update, read(age)+" = "+read(age-1)+";")
		}
		return read, append(update, read(1)+" = "+laneName(lane)+";")
	}
	oldest := fmt.Sprintf("state->oldest[%d]", s.Rings)
	s.Rings++
	read = func(age int) string {
		if age == depth {
			return fmt.Sprintf("state->past[%du + %s]", start, oldest)
		}
		return fmt.Sprintf("state->past[%du + (%s + %du) %% %du]", start, oldest, depth-age, depth)
	}
	return read, []string{read(depth) + " = " + laneName(lane) + ";", fmt.Sprintf("%s = (%[1]s + 1u) %% %du;", oldest, depth)}
}
