package datapath

import "slices"

// Bits is the bits from Low up to, but not including, End.
type Bits struct{ Low, End int }

// Count returns how many bits there are.
func (b Bits) Count() int { return max(b.End-b.Low, 0) }

// Union returns the shortest run that covers both.
func (b Bits) Union(c Bits) Bits {
	switch {
	case b.Count() == 0:
		return c
	case c.Count() == 0:
		return b
	}
	return Bits{min(b.Low, c.Low), max(b.End, c.End)}
}

// Stored returns the node's bits that make up bits b of the operand. The rest
// are zeros, or copies of the sign.
func (o Operand) Stored(b Bits) Bits {
	if o.Node == nil || b.Count() == 0 || b.End <= o.Shift {
		return Bits{}
	}
	f := o.Node.Format
	stored := Bits{max(b.Low-o.Shift, 0) + o.Drop, min(b.End-o.Shift+o.Drop, f.Bits)}
	if f.Signed {
		stored.Low = min(stored.Low, f.Bits-1)
	}
	return stored
}

// A Read is some bits of an operand.
type Read struct {
	Operand
	Bits Bits
}

// Reads returns what it takes to compute the node's needed bits.
func (n *Node) Reads() []Read {
	var reads []Read
	switch n.Kind {
	case Input:
	case Adder:
		plan := n.Plan()
		reads = []Read{plan.Passed, plan.Sign}
		for _, r := range n.ChainReads() {
			reads = append(reads, r.Read)
		}
	case Rounder:
		reads = n.rounderReads()
	case Memory, Wrapper:
		reads = []Read{{n.A, n.Needed}}
	case Selector:
		reads = []Read{{n.A, n.Needed}, {n.B, n.Needed}, {n.Carry.Of, Bits{0, 1}}}
	case Multiplier:
		reads = []Read{{n.A, Bits{0, max(n.A.Span().SignedBits(), 2)}}}
	case Limiter:
		reads = []Read{{n.A, Bits{0, max(n.A.Span().SignedBits(), n.Needed.End)}}}
	}
	return slices.DeleteFunc(reads, func(r Read) bool { return r.Stored(r.Bits).Count() == 0 })
}

// A ChainRead is bits that go into an adder's carry chain.
type ChainRead struct {
	Read
	Subtracted bool
}

// Chain returns what goes into the adder's carry chain.
func (n *Node) Chain() (a, b, carry ChainRead) {
	added := n.Plan().Added
	return ChainRead{Read{n.A, added}, false}, ChainRead{Read{n.B, added}, n.Subtract},
		ChainRead{Read{n.Carry.Of, Bits{0, n.Carry.Bits}}, n.Subtract}
}

// ChainReads returns those parts of Chain that come from other nodes.
func (n *Node) ChainReads() []ChainRead {
	a, b, carry := n.Chain()
	return slices.DeleteFunc([]ChainRead{a, b, carry}, func(r ChainRead) bool { return r.Stored(r.Bits).Count() == 0 })
}

// AdderPlan splits an adder's result into the bits that need a carry chain and
// those that are only wires.
type AdderPlan struct {
	// Passed is the low bits of one operand, where the other has zeros.
	Passed Read
	Added  Bits
	// SameSign is set when the last added bits are one sign, twice. They cancel, so
	// that bit of the sum is its carry, and Sign is the next. One net on two inputs
	// of a cell in a carry chain can hang nextpnr's router.
	SameSign bool
	Sign     Read
}

// Plan returns how to build the adder's needed bits.
func (n *Node) Plan() AdderPlan {
	plan := AdderPlan{Added: Bits{0, n.Needed.End}}
	if n.Carry.Bits == 0 {
		switch {
		case n.B.Shift > 0 && n.B.Fill == 0:
			plan.Passed.Operand, plan.Added.Low = n.A, n.B.Shift
		case n.A.Shift > 0 && n.A.Fill == 0 && !n.Subtract:
			plan.Passed.Operand, plan.Added.Low = n.B, n.A.Shift
		}
		plan.Passed.Bits = Bits{n.Needed.Low, min(plan.Added.Low, n.Needed.End)}
	}
	if n.addsLikeSigns() && n.A.Node.Format.Signed && n.B.Node.Format.Signed {
		if sign := max(n.A.SignBit(), n.B.SignBit()); n.Needed.End > sign && sign > plan.Added.Low {
			plan.Added.End, plan.SameSign = sign+1, true
			plan.Sign = Read{n.A, Bits{sign + 1, n.Needed.End}}
		}
	}
	return plan
}

func (n *Node) addsLikeSigns() bool {
	return !n.Subtract && n.A.Node != nil && n.B.Node != nil && n.A.Node.signLike == n.B.Node.signLike
}

// SignBit returns a position from which every bit of the operand is its sign.
func (o Operand) SignBit() int {
	top := o.Node.Format.Bits
	if o.Node.Format.Signed {
		top--
	}
	return max(top-o.Drop, 0) + o.Shift
}

// trim settles every node's width, and drops the nodes that nothing reads.
func (g *Graph) trim() {
	for _, n := range g.Nodes {
		if n.Needed = (Bits{}); n.Kind == Memory {
			n.Span = pastSpan(n.A.Node)
		}
		if n.Kind != Input && n.Kind != Wrapper {
			n.Format = n.Span.Format()
		}
	}
	need := func(r Read) {
		if r.Node != nil {
			r.Node.Needed = r.Node.Needed.Union(r.Stored(r.Bits))
		}
	}
	for _, out := range g.Outputs {
		need(out.Read())
	}
	for _, n := range slices.Backward(g.Nodes) {
		if n.Needed.Count() > 0 {
			for _, r := range n.Reads() {
				need(r)
			}
		}
	}
	g.Nodes = slices.DeleteFunc(g.Nodes, func(n *Node) bool { return n.Needed.Count() == 0 })
	for id, n := range g.Nodes {
		n.ID = id
	}
}

// Read returns the bits that the output takes.
func (o Output) Read() Read { return Read{o.Operand, Bits{0, o.Format.Bits}} }
