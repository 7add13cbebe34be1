package ir

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// Program is one side of a bank as stages, joined by streams of codes. Streams
// are numbered as they are made: the inputs, and then each stage's results. Each
// is read once, by a stage or as an output.
type Program struct {
	Inputs  []Port
	Stages  []Stage
	Outputs []Port
}

// Port is a stream that enters or leaves a program.
type Port struct {
	Stream int
	// Size is the codes of one period: a picture, or one row.
	Size
	// Formats repeat along the stream.
	Formats []Format
}

// Size is a rectangle of codes, which a stream carries row by row.
type Size struct{ Width, Height int }

// Area counts the codes.
func (s Size) Area() int { return s.Width * s.Height }

// Stage is an action, and the streams that it reads and makes.
type Stage struct {
	Action  Action
	In, Out []int
	Source  string // for comments
}

// Streams returns the program that runs a graph on some signals, a block of each in turn.
func Streams(g *Graph, signals int) *Program {
	if g.Stages != nil && signals == 1 {
		return g.Stages
	}
	whole := &Graph{Inputs: g.Inputs, Ops: g.Ops, Outputs: g.Outputs, Spare: g.Spare, Stages: g.Stages}
	return (&Kernel{Graph: whole, Takes: len(g.Inputs), Gives: len(g.Outputs), Groups: signals}).Alone()
}

func (p *Program) streams() int {
	if len(p.Stages) == 0 {
		return len(p.Inputs)
	}
	return slices.Max(p.Stages[len(p.Stages)-1].Out) + 1
}

// Input adds an input, before any stage, and returns its stream.
func (p *Program) Input(size Size, formats ...Format) int {
	p.Inputs = append(p.Inputs, Port{len(p.Inputs), size, formats})
	return len(p.Inputs) - 1
}

// Add appends a stage, and returns the streams that it makes.
func (p *Program) Add(source string, action Action, in ...int) []int {
	_, gives := action.Rates()
	out := make([]int, len(gives))
	for i := range out {
		out[i] = p.streams() + i
	}
	p.Stages = append(p.Stages, Stage{action, in, out, source})
	return out
}

// Output makes a stream an output.
func (p *Program) Output(stream int, size Size, formats ...Format) {
	p.Outputs = append(p.Outputs, Port{stream, size, formats})
}

// Kernels returns the kernels, in order.
func (p *Program) Kernels() (kernels []*Kernel) {
	for _, s := range p.Stages {
		if k, ok := s.Action.(*Kernel); ok {
			kernels = append(kernels, k)
		}
	}
	return kernels
}

// Periodic reports whether some result depends on the end of its frame, however
// long that is. No core computes such a program.
func (p *Program) Periodic() bool {
	return slices.ContainsFunc(p.Kernels(), func(k *Kernel) bool { return k.Ends != nil && k.Ends.Periodic })
}

// Verify reports the first way in which the program cannot be run.
func (p *Program) Verify() error {
	_, err := p.Firings()
	return err
}

// Firings verifies the program, and returns how often each stage acts in a period.
func (p *Program) Firings() ([]int, error) {
	if len(p.Inputs) == 0 || len(p.Outputs) == 0 {
		return nil, errors.New("a program needs an input and an output")
	}
	var w wiring
	for i, port := range p.Inputs {
		if err := cmp.Or(port.verify(), w.make(port.Stream, port.Area())); err != nil {
			return nil, fmt.Errorf("input %d: %w", i, err)
		}
	}
	firings := make([]int, len(p.Stages))
	for i, s := range p.Stages {
		var err error
		if firings[i], err = w.connect(s); err != nil {
			return nil, fmt.Errorf("stage %d: %w", i, err)
		}
	}
	for i, port := range p.Outputs {
		codes, err := w.read(port.Stream)
		if err = cmp.Or(err, port.verify()); err != nil {
			return nil, fmt.Errorf("output %d: %w", i, err)
		} else if codes != port.Area() {
			return nil, fmt.Errorf("output %d is %v, but its stream has %d codes", i, port.Size, codes)
		}
	}
	if stream := slices.Index(w.isRead, false); stream >= 0 {
		return nil, fmt.Errorf("nothing reads stream %d", stream)
	}
	return firings, nil
}

func (p Port) verify() error {
	switch {
	case !fits(p.Width, p.Height):
		return errSize
	case len(p.Formats) == 0 || p.Area()%len(p.Formats) != 0:
		return fmt.Errorf("%d formats do not repeat along %d codes", len(p.Formats), p.Area())
	}
	return require(!slices.ContainsFunc(p.Formats, func(f Format) bool { return f.Bits < 1 }), "a format has no bits")
}

// wiring is the streams made so far.
type wiring struct {
	codes  []int // in a period
	isRead []bool
}

func (w *wiring) make(stream, codes int) error {
	if stream != len(w.codes) {
		return fmt.Errorf("it makes stream %d, but the next is %d", stream, len(w.codes))
	}
	w.codes, w.isRead = append(w.codes, codes), append(w.isRead, false)
	return nil
}

func (w *wiring) read(stream int) (codes int, err error) {
	switch {
	case stream < 0 || stream >= len(w.codes):
		return 0, fmt.Errorf("nothing before it makes stream %d", stream)
	case w.isRead[stream]:
		return 0, fmt.Errorf("stream %d is read twice", stream)
	}
	w.isRead[stream] = true
	return w.codes[stream], nil
}

func (w *wiring) connect(s Stage) (firings int, err error) {
	if s.Action == nil {
		return 0, errors.New("it has no action")
	}
	if err := s.Action.verify(); err != nil {
		return 0, err
	}
	takes, gives := s.Action.Rates()
	if len(s.In) != len(takes) || len(s.Out) != len(gives) {
		return 0, fmt.Errorf("it must read %d streams and make %d", len(takes), len(gives))
	}
	firings = 1 // if it only pads an empty picture
	for i, stream := range s.In {
		codes, err := w.read(stream)
		if err != nil {
			return 0, err
		}
		if i == 0 && takes[0] > 0 {
			firings = codes / takes[0]
		}
		if !fits(firings, takes[i]) || codes != firings*takes[i] {
			return 0, fmt.Errorf("it takes %v codes at a time, which does not use up the %d of stream %d", takes, codes, stream)
		}
	}
	for i, stream := range s.Out {
		if !fits(firings, gives[i]) {
			return 0, errSize
		}
		if err := w.make(stream, firings*gives[i]); err != nil {
			return 0, err
		}
	}
	return firings, nil
}
