package ir

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Parse reads one graph in the text form that Graph.String writes.
func Parse(text string) (*Graph, error) {
	g := new(Graph)
	if err := parseLines(text, func(p *lineParser) { p.graphLine(g) }); err != nil {
		return nil, err
	}
	if err := g.VerifyShape(); err != nil {
		return nil, err
	}
	return g, nil
}

// parseLines calls parse on each line that has words, all of which it must take.
func parseLines(text string, parse func(*lineParser)) error {
	for n, line := range strings.Split(text, "\n") {
		code, comment, _ := strings.Cut(line, ";")
		p := lineParser{words: strings.Fields(code), comment: strings.TrimSpace(comment)}
		if len(p.words) == 0 {
			continue
		}
		if parse(&p); len(p.words) > 0 {
			p.fail("the end of the line", p.next())
		}
		if p.err != nil {
			return fmt.Errorf("line %d: %w", n+1, p.err)
		}
	}
	return nil
}

func (p *lineParser) graphLine(g *Graph) {
	switch word := p.next(); word {
	case "inputs":
		g.Inputs = p.formats()
	case "spare":
		g.Spare = count(p.match(countWord, "a number of lanes")[0])
	case "outputs":
		g.Outputs = p.formats()
	default:
		g.Ops = append(g.Ops, p.op(word))
	}
}

const (
	countPattern    = `-?\d{1,6}`
	rationalPattern = `-?\d+(?:/[1-9]\d*)?`
)

var (
	laneWord     = regexp.MustCompile(`^x(\d{1,6})$`)
	countWord    = regexp.MustCompile(`^(` + countPattern + `)$`)
	rationalWord = regexp.MustCompile(`^(` + rationalPattern + `)$`)
	formatWord   = regexp.MustCompile(`^([su])(\d{1,4})(?:\.(` + countPattern + `))?$`)
	termWord     = regexp.MustCompile(`^(` + rationalPattern + `)\*x(\d{1,6})(?:@(` + countPattern + `))?$`)
	signWord     = regexp.MustCompile(`^([-+])=$`)
)

// lineParser takes words off one line and remembers the first mistake.
type lineParser struct {
	words   []string
	comment string
	err     error
}

func (p *lineParser) next() string {
	if len(p.words) == 0 {
		return ""
	}
	word := p.words[0]
	p.words = p.words[1:]
	return word
}

func (p *lineParser) fail(want, got string) {
	if p.err == nil {
		p.err = fmt.Errorf("expected %s, found %q", want, got)
	}
}

func (p *lineParser) accept(word string) bool {
	found := len(p.words) > 0 && p.words[0] == word
	if found {
		p.next()
	}
	return found
}

func (p *lineParser) expect(word string) *lineParser {
	if !p.accept(word) {
		p.fail(word, p.next())
	}
	return p
}

// match returns the groups of the next word, all empty if it does not match.
func (p *lineParser) match(pattern *regexp.Regexp, want string) []string {
	word := p.next()
	if groups := pattern.FindStringSubmatch(word); groups != nil {
		return groups[1:]
	}
	p.fail(want, word)
	return make([]string, pattern.NumSubexp())
}

func (p *lineParser) op(mnemonic string) Op {
	op := Op{Kind: Kind(slices.IndexFunc(kinds[:], func(d definition) bool { return d.mnemonic == mnemonic })), Lanes: p.lanes(), Source: p.comment}
	if !op.Kind.known() {
		p.fail("an operation", mnemonic)
		return op
	}
	for _, o := range kinds[op.Kind].operands {
		o.parse(p, &op)
	}
	return op
}

func (p *lineParser) terms() []Term {
	return rest(p, func() Term {
		groups := p.match(termWord, "a term such as 3/8*x2@1")
		return Term{Coefficient: rational(groups[0]), Lane: count(groups[1]), Age: count(groups[2])}
	})
}

func (p *lineParser) lanes() []int {
	var lanes []int
	for len(p.words) > 0 && strings.HasPrefix(p.words[0], "x") {
		lanes = append(lanes, count(p.match(laneWord, "a lane such as x2")[0]))
	}
	return lanes
}

func (p *lineParser) format() Format {
	groups := p.match(formatWord, "a format such as s12.2")
	return Format{Signed: groups[0] == "s", Bits: count(groups[1]), FractionBits: count(groups[2])}
}

func (p *lineParser) formats() []Format { return rest(p, p.format) }

// rest reads items up to the end of the line.
func rest[T any](p *lineParser, item func() T) (items []T) {
	for len(p.words) > 0 {
		items = append(items, item())
	}
	return items
}

// count and rational read text that a pattern has checked; "" is zero.
func count(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

func rational(text string) *big.Rat {
	numText, denText, _ := strings.Cut(text, "/")
	num, _ := new(big.Int).SetString(numText, 10)
	den, ok := new(big.Int).SetString(denText, 10)
	if num == nil {
		return new(big.Rat)
	}
	if !ok {
		den = big.NewInt(1)
	}
	return new(big.Rat).SetFrac(num, den)
}
