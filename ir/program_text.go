package ir

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"
)

// String returns the text form, which ParseProgram reads back.
func (p *Program) String() string {
	var text strings.Builder
	ports := func(word string, ports []Port) {
		for _, port := range ports {
			fmt.Fprintf(&text, "%s %%%d %v %s\n", word, port.Stream, port.Size, strings.Join(wordsOf("%v", port.Formats), " "))
		}
	}
	ports("input", p.Inputs)
	for _, s := range p.Stages {
		action := s.Action.words()
		words := slices.Concat(wordsOf("%%%d", s.Out), []string{"=", action[0]}, wordsOf("%%%d", s.In), action[1:])
		fmt.Fprintln(&text, commented(strings.Join(words, " "), s.Source))
		if k, ok := s.Action.(*Kernel); ok {
			for line := range strings.Lines(k.body()) {
				text.WriteString("  " + line)
			}
		}
	}
	ports("output", p.Outputs)
	return text.String()
}

// String returns the size as 640x480.
func (s Size) String() string { return fmt.Sprintf("%dx%d", s.Width, s.Height) }

func (r Reordering) words() []string {
	if len(r.From) > 0 {
		return append([]string{"reorder", "from"}, wordsOf("%d", r.From)...)
	}
	return append([]string{"reorder", "digits"}, wordsOf("%d", r.Digits)...)
}

func (s Split) words() []string { return append([]string{"split", "runs"}, wordsOf("%d", s.Runs)...) }
func (m Merge) words() []string { return append([]string{"merge", "runs"}, wordsOf("%d", m.Runs)...) }

func (r Resize) words() []string {
	words := []string{"resize", r.From.String(), "to", r.To.String()}
	if r.Unread {
		words = append(words, "unread")
	}
	return words
}

func (k *Kernel) words() []string {
	return []string{"kernel", fmt.Sprintf("groups %d takes %d gives %d", k.Groups, k.Takes, k.Gives)}
}

// body returns the lines under a kernel's own. The graph's outputs end them.
func (k *Kernel) body() string {
	var text strings.Builder
	if e := k.Ends; e != nil {
		fmt.Fprintf(&text, "frames length %d lag %d settled %d\n", e.Length, e.Lag, e.Settled)
		if e.Periodic {
			fmt.Fprintf(&text, "periodic warm_up %d tail_shift %d\n", e.WarmUp, e.TailShift)
		}
		for _, moments := range e.Controls {
			text.WriteString("control")
			for _, at := range moments {
				fmt.Fprintf(&text, " %d:%d", at.Blocks, at.Ending)
				if at.Odd {
					text.WriteString("o")
				}
			}
			text.WriteString("\n")
		}
	}
	if s := k.Spread; s != (Spread{}) {
		fmt.Fprintf(&text, "spread run %d stride %d\n", s.Run, s.Stride)
	}
	if k.Rows != nil {
		fmt.Fprintln(&text, "rows", strings.Join(wordsOf("%d", k.Rows), " "))
	}
	for _, row := range k.Table {
		text.WriteString("row")
		for _, c := range row {
			text.WriteString(" " + c.RatString())
		}
		text.WriteString("\n")
	}
	return text.String() + k.Graph.String()
}

var (
	streamWord = regexp.MustCompile(`^%(\d{1,6})$`)
	sizeWord   = regexp.MustCompile(`^(\d{1,9})x(\d{1,9})$`)
	momentWord = regexp.MustCompile(`^(\d{1,6}):(\d{1,6})(o?)$`)
)

// ParseProgram reads the text form that Program.String writes.
func ParseProgram(text string) (*Program, error) {
	program := new(Program)
	var open *Kernel // whose body has not ended
	err := parseLines(text, func(p *lineParser) {
		switch {
		case open != nil:
			if p.kernelLine(open); open.Graph.Outputs != nil {
				open = nil
			}
		case p.accept("input"):
			program.Inputs = append(program.Inputs, Port{p.stream(), p.size(), p.formats()})
		case p.accept("output"):
			program.Outputs = append(program.Outputs, Port{p.stream(), p.size(), p.formats()})
		default:
			s := p.stage()
			program.Stages = append(program.Stages, s)
			open, _ = s.Action.(*Kernel)
		}
	})
	if err != nil {
		return nil, err
	}
	if err := program.Verify(); err != nil {
		return nil, err
	}
	return program, nil
}

func (p *lineParser) stage() Stage {
	s := Stage{Out: p.streams(), Source: p.comment}
	p.expect("=")
	name := p.next()
	switch s.In = p.streams(); {
	case name == "kernel":
		s.Action = &Kernel{Graph: new(Graph), Groups: p.named("groups"), Takes: p.named("takes"), Gives: p.named("gives")}
	case name == "reorder" && p.accept("from"):
		s.Action = Reordering{From: p.counts()}
	case name == "reorder":
		s.Action = Reordering{Digits: p.expect("digits").counts()}
	case name == "filter":
		s.Action = p.filter()
	case name == "split":
		s.Action = Split{p.expect("runs").counts()}
	case name == "merge":
		s.Action = Merge{p.expect("runs").counts()}
	case name == "resize":
		s.Action = Resize{p.size(), p.expect("to").size(), p.accept("unread")}
	default:
		p.fail("kernel, filter, reorder, split, merge or resize", name)
	}
	return s
}

func (p *lineParser) kernelLine(k *Kernel) {
	switch e := k.Ends; {
	case p.accept("frames"):
		k.Ends = &Ends{Length: p.named("length"), Lag: p.named("lag"), Settled: p.named("settled")}
	case e != nil && p.accept("periodic"):
		e.Periodic, e.WarmUp, e.TailShift = true, p.named("warm_up"), p.named("tail_shift")
	case e != nil && p.accept("control"):
		e.Controls = append(e.Controls, rest(p, func() Moment {
			groups := p.match(momentWord, "a moment such as 2:1")
			return Moment{count(groups[0]), count(groups[1]), groups[2] != ""}
		}))
	case p.accept("spread"):
		k.Spread = Spread{p.named("run"), p.named("stride")}
	case p.accept("rows"):
		k.Rows = p.counts()
	case p.accept("row"):
		k.Table = append(k.Table, rest(p, func() *big.Rat { return rational(p.match(rationalWord, "a coefficient such as 3/8")[0]) }))
	default:
		p.graphLine(k.Graph)
	}
}

func (p *lineParser) count() int            { return count(p.match(countWord, "a number")[0]) }
func (p *lineParser) counts() []int         { return rest(p, p.count) }
func (p *lineParser) named(word string) int { return p.expect(word).count() }
func (p *lineParser) stream() int           { return count(p.match(streamWord, "a stream such as %2")[0]) }

func (p *lineParser) streams() (streams []int) {
	for len(p.words) > 0 && strings.HasPrefix(p.words[0], "%") {
		streams = append(streams, p.stream())
	}
	return streams
}

func (p *lineParser) size() Size {
	groups := p.match(sizeWord, "a size such as 8x1")
	return Size{count(groups[0]), count(groups[1])}
}
