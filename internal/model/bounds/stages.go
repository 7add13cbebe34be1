package bounds

import (
	"fmt"
	"slices"

	"github.com/fbhdl/fbhdl/ir"
)

// A Pattern is the ranges of a stream's codes, which repeat along it.
type Pattern []Range

func patternOf(formats []ir.Format) (ranges Pattern) {
	for _, f := range formats {
		ranges = append(ranges, OfFormat(f))
	}
	return ranges
}

// OfProgram returns the pattern of each stream, or the first stream that may not fit
// the kernel or the output that reads it. Each stage sees only the ranges that reach
// it, so the work grows with the number of stages, not with its square.
func OfProgram(p *ir.Program) ([]Pattern, error) {
	if err := p.Verify(); err != nil {
		return nil, err
	}
	var streams []Pattern
	for _, port := range p.Inputs {
		streams = append(streams, patternOf(port.Formats).shortest())
	}
	for i, stage := range p.Stages {
		var in []Pattern
		for _, stream := range stage.In {
			in = append(in, streams[stream])
		}
		out, err := through(stage.Action, in)
		if err != nil {
			return nil, fmt.Errorf("stage %d: %w", i, err)
		}
		for _, ranges := range out {
			streams = append(streams, ranges.shortest())
		}
	}
	for i, port := range p.Outputs {
		if err := streams[port.Stream].fit(port.Formats); err != nil {
			return nil, fmt.Errorf("output %d: %w", i, err)
		}
	}
	return streams, nil
}

func through(action ir.Action, in []Pattern) ([]Pattern, error) {
	takes, _ := action.Rates()
	switch a := action.(type) {
	case *ir.Kernel:
		out, err := throughKernel(a, in[0])
		return []Pattern{out}, err
	case *ir.Filter:
		return []Pattern{{OfFormat(a.Out)}}, in[0].fit([]ir.Format{a.In})
	case ir.Resize:
		if a.From == a.To {
			return in, nil
		}
		return []Pattern{in[0].folded(1)}, nil
	case ir.Reordering:
		if len(in[0]) == 1 {
			return in, nil
		}
	}
	firings := 1 // after which every pattern starts again
	for i, ranges := range in {
		firings = lcm(firings, lcm(len(ranges), takes[i])/takes[i])
	}
	var written [][]Range
	for i, ranges := range in {
		written = append(written, slices.Repeat(ranges, firings*takes[i]/len(ranges)))
	}
	var out []Pattern
	for _, ranges := range ir.Move(action, firings, written, Between(0, 0)) {
		out = append(out, ranges)
	}
	return out, nil
}

func throughKernel(k *ir.Kernel, in Pattern) (out Pattern, err error) {
	if err := in.fit(k.Inputs()); err != nil {
		return nil, err
	}
	if k.Spread != (ir.Spread{}) {
		return throughSpread(k, in)
	}
	// Groups with the same row and the same ranges share one proof.
	rows := k.Period()
	groups := gcd(k.Groups, lcm(rows, lcm(len(in), k.Takes)/k.Takes))
	in = in.folded(groups * k.Takes)
	for group := range groups {
		one, prove := *k, InFrames
		if one.Graph, one.Table = k.GraphOf(group), nil; k.Ends == nil {
			prove = endless
		}
		block, err := prove(&one, in[group*k.Takes:][:k.Takes])
		if err != nil {
			return nil, err
		}
		out = append(out, block...)
	}
	return out, out.fit(k.Outputs())
}

// throughSpread forgets which place has which range. OfChain does not.
func throughSpread(k *ir.Kernel, in Pattern) (Pattern, error) {
	together := *k
	together.Spread = ir.Spread{}
	out, err := throughKernel(&together, in.folded(1))
	return out.folded(1), err
}

// endless returns the ranges of a kernel's results, if its lanes past a block are zero.
func endless(k *ir.Kernel, block Pattern) (Pattern, error) {
	proven, err := from(k.Graph, slices.Concat(block, slices.Repeat(Pattern{Between(0, 0)}, k.Graph.Channels()-len(block))))
	if err != nil {
		return nil, err
	}
	return proven.Outputs[:k.Gives], nil
}

// folded returns a pattern of some length that holds this one, and the zeros of
// delays and padding.
func (p Pattern) folded(length int) Pattern {
	folded := slices.Repeat(Pattern{Between(0, 0)}, length)
	for i := range lcm(len(p), length) {
		folded[i%length] = folded[i%length].Union(p[i%len(p)])
	}
	return folded
}

func (p Pattern) shortest() Pattern {
	for length := 1; length < len(p); length++ {
		if len(p)%length == 0 && slices.EqualFunc(p[length:], p[:len(p)-length], Range.equal) {
			return p[:length]
		}
	}
	return p
}

func (p Pattern) fit(formats []ir.Format) error {
	for i := range lcm(len(p), len(formats)) {
		if r, f := p[i%len(p)], formats[i%len(formats)]; !r.Within(f) {
			return fmt.Errorf("code %d may reach from %v to %v, which %v does not hold", i, r.Lo, r.Hi, f)
		}
	}
	return nil
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func lcm(a, b int) int { return a / gcd(a, b) * b }
