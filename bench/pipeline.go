package main

import (
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"
)

// pipeline writes a yardstick the way a careful engineer would by hand: a
// register after each adder, rounding on the carry input, the narrowest safe
// widths and no handshake. It shares no code with the generator that it measures.
type pipeline struct {
	inputBits int
	lanes     []*register
	inputs    int
	registers int
	body      strings.Builder
}

// register holds a weighted sum of the inputs, give or take
// the error of rounding.
type register struct {
	name        string
	bits, stage int
	weights     []float64
	err         float64
	delayed     *register
}

func newPipeline(lanes, inputBits int) *pipeline {
	p := &pipeline{inputBits: inputBits, inputs: lanes}
	for i := range lanes {
		s := &register{bits: inputBits, weights: make([]float64, lanes)}
		s.weights[i] = 1
		p.lanes = append(p.lanes, p.declare(s, fmt.Sprintf("x[%d:%d]", (i+1)*inputBits-1, i*inputBits)))
	}
	return p
}

func (p *pipeline) declare(s *register, value string) *register {
	p.registers++
	s.name = fmt.Sprintf("r%d", p.registers)
	fmt.Fprintf(&p.body, "reg [%d:0] %s; always @(posedge clk) %[2]s <= %s;\n", s.bits-1, s.name, value)
	return s
}

// at returns s delayed to a stage. All users of s share one chain of delays.
func (p *pipeline) at(s *register, stage int) *register {
	for ; s.stage < stage; s = s.delayed {
		if s.delayed == nil {
			s.delayed = p.declare(&register{bits: s.bits, stage: s.stage + 1, weights: s.weights, err: s.err}, s.name)
		}
	}
	return s
}

// shifted spells s·2^shift, rounded down, in a width.
func (s *register) shifted(shift, width int) string {
	low, zeros := max(-shift, 0), max(shift, 0)
	kept := min(s.bits-low, width-zeros)
	text := fmt.Sprintf("%s[%d:%d]", s.name, low+kept-1, low)
	if signs := width - zeros - kept; signs > 0 {
		text = fmt.Sprintf("{%d{%s[%d]}}, %s", signs, s.name, s.bits-1, text)
	}
	if zeros > 0 {
		text += fmt.Sprintf(", %d'b0", zeros)
	}
	return "{" + text + "}"
}

// combine sizes the register for a·gainA + b·gainB.
func (p *pipeline) combine(a *register, gainA float64, b *register, gainB, rounding float64) *register {
	s := &register{stage: a.stage + 1, err: math.Abs(gainA)*a.err + math.Abs(gainB)*b.err + rounding}
	half := math.Ldexp(1, p.inputBits-1)
	low, high := -s.err, s.err
	for i := range a.weights {
		w := gainA*a.weights[i] + gainB*b.weights[i]
		s.weights = append(s.weights, w)
		low += min(-w*half, w*(half-1))
		high += max(-w*half, w*(half-1))
	}
	s.bits = 1 + bits.Len(uint(max(high, -low-1)))
	return s
}

// add returns a·2^shift + sign·b, no earlier than a stage.
func (p *pipeline) add(a *register, shift, sign int, b *register, stage int) *register {
	stage = max(stage-1, a.stage, b.stage)
	a, b = p.at(a, stage), p.at(b, stage)
	s := p.combine(a, math.Ldexp(1, shift), b, float64(sign), 0)
	operator := " + "
	if sign < 0 {
		operator = " - "
	}
	return p.declare(s, a.shifted(shift, s.bits)+operator+b.shifted(0, s.bits))
}

func (p *pipeline) butterfly(i, j int) {
	a, b := p.lanes[i], p.lanes[j]
	p.lanes[i], p.lanes[j] = p.add(a, 0, 1, b, 0), p.add(a, 0, -1, b, 0)
}

// times returns an odd multiple of s, made no earlier than a stage needs it.
// It only subtracts: a sum of s and its own shift can hang nextpnr's router.
func (p *pipeline) times(s *register, factor uint, stage int) *register {
	if factor == 1 {
		return s
	}
	shift := bits.TrailingZeros(factor + 1)
	return p.add(p.times(s, (factor+1)>>shift, stage-1), shift, -1, s, stage)
}

// lift adds sign·round(from·|numerator|/2^shift) to a lane, with ties rounded up.
func (p *pipeline) lift(to, from, numerator, shift int) {
	a := p.lanes[to]
	sign, invert := 1, ""
	if numerator < 0 {
		sign, invert = -1, "~"
	}
	product := p.times(p.lanes[from], uint(sign*numerator), a.stage)
	if shift == 0 {
		p.lanes[to] = p.add(a, 0, sign, product, 0)
		return
	}
	stage := max(a.stage, product.stage)
	a, product = p.at(a, stage), p.at(product, stage)
	s := p.combine(a, 1, product, math.Ldexp(float64(sign), -shift), 0.5)
	wire := fmt.Sprintf("sum%d", p.registers+1)
	fmt.Fprintf(&p.body, "wire [%d:0] %s = {%s, 1'b1} + %s%s;\n",
		s.bits, wire, a.shifted(0, s.bits), invert, product.shifted(1-shift, s.bits+1))
	p.lanes[to] = p.declare(s, fmt.Sprintf("%s[%d:1]", wire, s.bits))
}

// yardstick is a module with the ports clk, x and y.
type yardstick struct {
	verilog    string
	inputBits  int
	outputBits []int // the fields of y, lowest first
	stages     int
}

// finish lines the lanes up and puts them out in an order.
func (p *pipeline) finish(name string, order ...int) yardstick {
	last := slices.MaxFunc(p.lanes, func(a, b *register) int { return a.stage - b.stage }).stage
	y, width := yardstick{inputBits: p.inputBits, stages: last + 1}, 0
	for _, lane := range order {
		s := p.at(p.lanes[lane], last)
		fmt.Fprintf(&p.body, "assign y[%d:%d] = %s;\n", width+s.bits-1, width, s.name)
		y.outputBits = append(y.outputBits, s.bits)
		width += s.bits
	}
	y.verilog = fmt.Sprintf("module %s(input clk, input [%d:0] x, output [%d:0] y);\n%sendmodule\n",
		name, p.inputs*p.inputBits-1, width-1, &p.body)
	return y
}
