package ir

// Bank is a pair of graphs, of which the second undoes the first, and what the design asks of
// their hardware. A bank with one side has nil for the other.
type Bank struct {
	Name        string
	Description string
	// Origin is the design's file name and overrides, as gen takes them.
	Origin    string
	Analysis  *Graph
	Synthesis *Graph
	// Delay is how many codes the round trip lags the input stream.
	Delay int
	// Hop counts the samples of a block, if they are fewer than its subbands.
	Hop int
	// Lossless is false when the design's output block cuts the subbands, or its steps
	// have no inverse.
	Lossless bool
	// NoInverse is set in the second case. Synthesis is then what the design states, or nil.
	NoInverse bool
	Hardware  Hardware
	// Transmultiplexer is set when synthesis comes first, and analysis undoes it.
	Transmultiplexer bool
	// Multiplicity is how many leading channels are lowpass.
	Multiplicity int
	// Frames is nil for a signal without end.
	Frames *Frames
	// Tree is nil unless the bank iterates another.
	Tree *Tree
	// StopbandEdge is where the design's stopbands start, in bands off a filter's
	// centre, or 0 if it does not say.
	StopbandEdge float64
	// Unquantised is the analysis ladder before arithmetic.coefficient_bits rounds
	// it, to be measured: it is not causal, and its outputs have no widths. It is
	// nil without that attribute, and a tree leaves it to its Base.
	Unquantised *Graph
	// Complex makes each sample and each subband two lanes: I, and then Q.
	// Hardware.Rate counts such pairs.
	Complex bool
	// Part is the real bank that I and Q each pass through, unless the steps mix them.
	Part *Bank
	// Modulation is the formula of a bank whose graphs are Stages.
	Modulation *Modulation
	// Regular has only graphs: chains of stages that give the same codes as this bank's, but
	// for any level shift. It is nil for most banks.
	Regular *Bank
	// LevelShift is set if the ports carry unsigned samples, and the graphs and
	// programs take off and put back half their range. See Centred.
	LevelShift bool
	// Stages is nil if each side is just its graph.
	Stages *Stages
}

// Stages is the programs of a bank that does more than run its graphs. They
// leave any level shift to Bank.Program.
type Stages struct {
	Analysis, Synthesis *Program
	// Picture and Pyramids are nil unless the programs transform one.
	Picture  *Picture
	Pyramids map[Side]*Pyramid
	// Square is set if the programs transform a block's rows and then its columns. The
	// bank's graphs are then the same, written out.
	Square bool
	// For is a copy of the bank's Frames as they were planned, so that a change shows.
	For Frames
}

// Tree describes a bank that is several levels of a smaller one. Its block is
// long enough to hold one sample of the coarsest band.
type Tree struct {
	Levels int
	Base   *Bank // one level, without the prefilter or the output block
	Bands  []Band
	// Analysis and Synthesis keep the levels apart, without any level shift. They are
	// nil at a block a clock, and where the blocks of one level differ in their operations.
	Analysis, Synthesis *Cascade
}

// Cascade returns one side of a tree with its levels apart, or nil.
func (b *Bank) Cascade(side Side) *Cascade {
	switch {
	case b.Tree == nil:
		return nil
	case side == Synthesis:
		return b.Tree.Synthesis
	}
	return b.Tree.Analysis
}

// Band is a run of output lanes that are one subband's samples, in time order.
type Band struct {
	// Name is the channel taken at each level: "0.2" is channel 2 of the second
	// level, under channel 0 of the first.
	Name  string `json:"name"`
	First int    `json:"first"`
	Count int    `json:"count"`
}

// Side is one direction of a bank.
type Side string

// The sides, spelled as the suffixes of their cores' names.
const (
	Analysis  Side = "analysis"
	Synthesis Side = "synthesis"
)

// Graph returns one side of the bank.
func (b *Bank) Graph(side Side) *Graph {
	if side == Synthesis {
		return b.Synthesis
	}
	return b.Analysis
}

// Parts returns the codes of one sample.
func (b *Bank) Parts() int {
	if b.Complex {
		return 2
	}
	return 1
}

// Planned reports whether the bank has Stages, and they are those of its Frames.
func (b *Bank) Planned() bool {
	if b.Frames == nil {
		return b.Stages != nil && b.Stages.For == Frames{}
	}
	return b.Stages != nil && b.Stages.For == *b.Frames
}

// Program returns all that one side does. It is nil if the bank lacks that side,
// or has Frames that are not planned.
func (b *Bank) Program(side Side) *Program {
	switch {
	case b.Planned() && side == Synthesis:
		return b.atPorts(side, b.Stages.Synthesis)
	case b.Planned():
		return b.atPorts(side, b.Stages.Analysis)
	case b.Frames != nil || b.Graph(side) == nil:
		return nil
	}
	return Streams(b.Graph(side), max(b.Hardware.Streams, 1))
}

// Picture returns the shape of a planned picture's transform, or else nil.
func (b *Bank) Picture() *Picture {
	if !b.Planned() {
		return nil
	}
	if p := b.Stages.Picture; p != nil && b.LevelShift {
		unsigned := *p
		unsigned.Pixel = p.Pixel.recentred()
		return &unsigned
	}
	return b.Stages.Picture
}

// IsSquare reports whether the bank transforms square blocks, row by row.
func (b *Bank) IsSquare() bool { return b.Planned() && b.Stages.Square }

// Sides returns the side that takes the bank's input, and the one that undoes it.
func (b *Bank) Sides() (forward, inverse Side) {
	if b.Transmultiplexer {
		return Synthesis, Analysis
	}
	return Analysis, Synthesis
}
