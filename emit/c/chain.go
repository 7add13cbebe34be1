package c

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/hdltext"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/table"
	"github.com/fbhdl/fbhdl/ir"
)

// newChain prints a graph of stages as a function for each, which works on the state's block.
func newChain(bank *ir.Bank, name string, g *ir.Graph, code kind) (*side, error) {
	s := &side{Graph: g, Side: name, Prefix: bank.Name + "_" + name, Lane: narrow64, LaneType: narrow64.String()}
	if code == wide {
		return nil, fmt.Errorf("the C model of a transform in stages holds codes of up to 64 bits; lower output.bits")
	}
	each := func(codes int) string { return fmt.Sprintf("    for (size_t i = 0; i < %du; i++) ", codes) }
	s.Load = each(len(g.Inputs)) + "state->block[i] = " + s.Lane.from(code, code.wrap("in[i]", g.Inputs[0])) + ";\n"
	s.Store = each(len(g.Outputs)) + "out[i] = " + code.from(s.Lane, "state->block[i]") + ";\n"
	for i, stage := range g.Stages.Stages {
		label := fmt.Sprintf("%s_stage%d", name, i)
		var tables, body string
		if k, isKernel := stage.Action.(*ir.Kernel); isKernel {
			var err error
			if tables, body, err = s.kernel(label, k); err != nil {
				return nil, err
			}
		} else if f, isFilter := stage.Action.(*ir.Filter); isFilter {
			tables, body = s.filter(label, f)
		} else {
			from := stage.Action.(ir.Reordering).Order()
			tables = array("uint32_t", label+"_from", from)
			body = fmt.Sprintf("%sstate->spare[i] = state->block[i];\n%[1]sstate->block[i] = state->spare[i - i %% %du + %s_from[i %% %[2]du]];\n", each(s.Room()), len(from), label)
		}
		s.Functions += fmt.Sprintf("\n/* %s */\n%sstatic void %s(%s_state *state)\n{\n%s}\n", commentText(stage.Source), tables, label, s.Prefix, body)
		s.Load += "    " + label + "(state);\n"
	}
	return s, nil
}

// Room counts the codes of a chain's longest block.
func (s *side) Room() int { return max(len(s.Inputs), len(s.Outputs)) }

func array[T int | int64](cType, name string, values []T) string {
	words := make([]string, len(values))
	for i, value := range values {
		words[i] = fmt.Sprint(value)
	}
	return fmt.Sprintf("static const %s %s[%d] = {\n%s\n};\n", cType, name, len(values), indent(hdltext.Fill(words)))
}

// kernel returns a kernel's tables, and the loop over its groups.
func (s *side) kernel(label string, k *ir.Kernel) (tables, loop string, err error) {
	inner := &side{Graph: k.Graph, Lane: s.Lane, inGroup: true}
	var statements []string
	if k.Table == nil {
		if err := inner.addOperations(); err != nil {
			return "", "", err
		}
		if inner.Lane == wide {
			return "", "", fmt.Errorf("the C model of a transform in stages holds words of up to 64 bits; use fewer input.bits")
		}
		statements = strings.Split(strings.Trim(strings.Join(inner.Parts, ""), "\n"), "\n")
		statements = slices.DeleteFunc(statements, func(line string) bool { return line == "" || strings.HasPrefix(line, "    /*") })
	} else {
		ops, fits := table.Of(k)
		if !fits {
			return "", "", fmt.Errorf("the C model needs dyadic coefficients in a table, and words of up to 60 bits")
		}
		row := fmt.Sprintf("group %% %du", k.Period())
		if k.Rows != nil {
			tables, row = array("uint16_t", label+"_rows", k.Rows), label+"_rows["+row+"]"
		}
		statements = []string{"    const size_t row = " + row + ";"}
		var made [][]int64
		for _, line := range inner.tabled(ops, func(column []int64) string {
			at := slices.IndexFunc(made, func(other []int64) bool { return slices.Equal(other, column) })
			if at < 0 {
				at, made = len(made), append(made, column)
				tables += array(kindOf(bounds.Between(slices.Min(column), slices.Max(column)).SignedBits()).String(), fmt.Sprintf("%s_column%d", label, at), column)
			}
			return fmt.Sprintf("%s_column%d[row]", label, at)
		}) {
			statements = append(statements, "    "+line)
		}
	}
	first := fmt.Sprintf("group * %du", k.Takes)
	if abreast := k.Spread.Stride / max(k.Spread.Run, 1); abreast > 1 {
		first = fmt.Sprintf("group / %du * %du + group %% %[1]du * %[3]du", abreast, abreast*k.Takes, k.Spread.Run)
	}
	opening := []string{"int64_t *const at = state->block + " + first + ";"}
	if inner.Past > 0 {
		opening = append(opening, fmt.Sprintf("int64_t *const past = state->past + %du + group * %du;", s.Past, inner.Past))
	}
	var lanes, stores []string
	for lane := range k.Takes {
		lanes, stores = append(lanes, fmt.Sprintf("at[%d]", k.Place(0, lane))), append(stores, fmt.Sprintf("    at[%d] = %s;", k.Place(0, lane), laneName(lane)))
	}
	opening = append(opening, fmt.Sprintf("int64_t x[%d] = {%s};", k.Graph.Channels(), strings.Join(lanes, ", ")))
	s.Past, s.widest = s.Past+k.Groups*inner.Past, max(s.widest, inner.widest)
	body := indent(strings.Join(opening, "\n")+"\n") + strings.Join(slices.Concat(statements, stores), "\n") + "\n"
	return tables, indent(fmt.Sprintf("for (size_t group = 0; group < %du; group++) {\n%s}\n", k.Groups, body)), nil
}

// tabled prints operations whose coefficients are entries of some columns.
func (s *side) tabled(ops []table.Op, entry func(column []int64) string) (lines []string) {
	for _, f := range s.Inputs {
		s.magnitudes = append(s.magnitudes, bounds.OfFormat(f).Magnitude())
	}
	for _, op := range ops {
		size := new(big.Int)
		for _, lane := range op.Lanes {
			size.Add(size, s.magnitudes[lane])
		}
		switch {
		case op.Kind == ir.Permute:
			moves := s.statements(op.Op)
			moves[0] = "if (" + entry(op.Columns[0]) + ") {"
			lines = append(lines, moves...)
		case len(op.Columns) == 0:
			lines = append(lines, s.statements(op.Op)...)
		default:
			weights := weights{denominator: new(big.Int).Lsh(one, uint(op.Shift))}
			for i, t := range op.Sums()[0].Terms {
				weights.sizes, weights.entries = append(weights.sizes, big.NewInt(op.Largest(i))), append(weights.entries, entry(op.Columns[i]))
				reach := new(big.Int).Mul(weights.sizes[i], s.magnitudes[t.Lane])
				size.Add(size, reach.Rsh(reach, uint(op.Shift))).Add(size, one)
			}
			lines = append(lines, s.product(op.Op, weights)...)
		}
		for _, lane := range op.Lanes {
			s.magnitudes[lane] = size
		}
	}
	return lines
}
