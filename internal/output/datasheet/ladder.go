package datasheet

import (
	"fmt"
	"html/template"
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/output/chart"
	"github.com/fbhdl/fbhdl/ir"
)

// The ladder's sizes, in pixels. It wraps into staves, as music does, and is
// cut short after maxLadderHeight.
const (
	ladderWidth     = 880
	ladderMargin    = 34
	staveWidth      = ladderWidth - 2*ladderMargin
	lanePitch       = 28
	glyphWidth      = 6
	maxLadderHeight = 1150
	maxLadderOps    = 4000
	maxLabelTerms   = 4
)

// ladderFigures draws a ladder whole if it fits, and else in outline and in part.
func ladderFigures(g *ir.Graph) []Figure {
	figure := Figure{Name: "ladder", Caption: "The analysis ladder. Synthesis undoes it from the end"}
	svg, drawn := drawLadder(g, g, ladder.Span(0, g.Lanes()))
	if figure.SVG = svg; drawn == len(g.Ops) {
		return []Figure{figure}
	}
	if part, inputs := firstSection(g); g.Lanes() > maxSectionLanes && len(part.Ops) > 0 {
		figure.Caption = fmt.Sprintf("The start of the analysis ladder, on %d of its %d lanes", len(inputs), g.Lanes())
		figure.SVG, drawn = drawLadder(g, part, inputs)
	}
	figure.Note = fmt.Sprintf("Abridged to %d of %d operations; fbhdl report --dump lists them all.", drawn, len(g.Ops))
	return []Figure{outlineFigure(g), figure}
}

// drawLadder draws as many operations as fit of g, which is a bank's graph or part of
// it. inputs numbers the lanes.
func drawLadder(bank, g *ir.Graph, inputs []int) (svg template.HTML, drawn int) {
	columns := pack(g.Ops[:min(len(g.Ops), maxLadderOps)], g.Lanes())
	staveHeight := (g.Lanes() + 1) * lanePitch
	p := pen{takes: len(bank.Inputs), gives: len(bank.Outputs)}
	width := ladderWidth
	share := staveShare(columns)
	for first := true; first || len(columns) > 0 && p.top+staveHeight <= maxLadderHeight; first = false {
		count, used := 0, 0
		for count < len(columns) && (count == 0 || used < share && used+columns[count].width() <= staveWidth) {
			used += columns[count].width()
			drawn += len(columns[count].ops)
			count++
		}
		width = max(width, used+2*ladderMargin)
		p.stave(columns[:count], inputs, width, (width-2*ladderMargin-used)/(count+1), first, g == bank && drawn == len(g.Ops))
		columns, p.top = columns[count:], p.top+staveHeight
	}
	return p.picture(width), drawn
}

// picture returns what was drawn above top.
func (p *pen) picture(width int) template.HTML {
	return template.HTML(fmt.Sprintf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="%[2]d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="Liberation Sans,Arial,sans-serif" font-size="10.5" fill="#222b35"><rect width="%[1]d" height="%[2]d" fill="#fff"/>`+"\n%[3]s</svg>\n",
		width, p.top, p.String()))
}

// staveShare returns a width at which to end a stave, so that the last is not
// left nearly empty.
func staveShare(columns []*column) int {
	total := 0
	for _, c := range columns {
		total += c.width()
	}
	return total/(total/staveWidth+1) + 1
}

func (c *column) width() int {
	width := 0
	for _, op := range c.ops {
		switch op.Kind {
		case ir.Permute:
			width = max(width, 44)
		case ir.Butterfly, ir.Unbutterfly:
			width = max(width, 58)
		case ir.Lift, ir.Fir:
			for _, label := range liftLabels(op) {
				width = max(width, textWidth(label)+20)
			}
		case ir.Scale, ir.Delay, ir.Saturate, ir.Wrap, ir.Select, ir.Recentre:
			width = max(width, textWidth(boxLabel(op))+22)
		}
	}
	return width
}

func textWidth(text string) int { return glyphWidth * utf8.RuneCountInString(text) }

// number writes a coefficient as a fraction if that is short.
func number(r *big.Rat) string {
	text := r.RatString()
	if len(text) > 8 {
		text = new(big.Float).SetRat(r).Text('g', 4)
	}
	return strings.ReplaceAll(text, "-", "−")
}

var superscripts = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

func delayText(blocks int) string { return "z" + superscripts.Replace(fmt.Sprint(-blocks)) }

// liftLabels returns, for each lane that a lift reads, its polynomial in z.
func liftLabels(op ir.Op) map[int]string {
	terms := map[int][]string{}
	for _, term := range slices.SortedStableFunc(slices.Values(op.Terms), func(a, b ir.Term) int { return a.Age - b.Age }) {
		coefficient := term.Coefficient
		if op.Subtract {
			coefficient = new(big.Rat).Neg(coefficient)
		}
		text := number(coefficient)
		if term.Age != 0 {
			text += " " + delayText(term.Age)
		}
		terms[term.Lane] = append(terms[term.Lane], text)
	}
	labels := map[int]string{}
	for lane, texts := range terms {
		if len(texts) > maxLabelTerms {
			texts = append(texts[:maxLabelTerms-1], "…")
		}
		labels[lane] = strings.ReplaceAll(strings.Join(texts, " + "), "+ −", "− ")
	}
	return labels
}

func boxLabel(op ir.Op) string {
	switch op.Kind {
	case ir.Delay:
		return delayText(op.Blocks)
	case ir.Scale:
		return "× " + number(op.Factor)
	case ir.Saturate:
		return fmt.Sprintf("sat %d", op.Limit.Bits)
	case ir.Recentre:
		return strings.ReplaceAll(fmt.Sprintf("%+d", op.Offset()), "-", "−")
	case ir.Wrap:
		return fmt.Sprintf("wrap %d", op.Limit.Bits)
	case ir.Lift, ir.Fir, ir.Butterfly, ir.Unbutterfly, ir.Permute, ir.Select:
	}
	return op.Kind.String()
}

// pen draws on the stave that starts at top.
type pen struct {
	strings.Builder
	top int
	// takes and gives count the lanes that are inputs and outputs.
	takes, gives int
}

const wire = "#66717d"

func (p *pen) y(lane int) int { return p.top + lanePitch*(lane+1) - 6 }

func (p *pen) line(x1, y1, x2, y2 int, color string) {
	fmt.Fprintf(p, `<path d="M%d %dL%d %d" stroke="%s"/>`, x1, y1, x2, y2, color)
}

func (p *pen) text(x, y int, anchor, text string) {
	fmt.Fprintf(p, `<text x="%d" y="%d" text-anchor="%s">%s</text>`, x, y, anchor, text)
}

func (p *pen) dot(x, y int, color string) {
	fmt.Fprintf(p, `<circle cx="%d" cy="%d" r="2.4" fill="%s"/>`, x, y, color)
}

func (p *pen) adder(x, y int, color string) {
	fmt.Fprintf(p, `<g stroke="%s"><circle cx="%d" cy="%d" r="5.5" fill="#fff"/><path d="M%[2]d %[3]dm-3 0h6m-3 -3v6"/></g>`, color, x, y)
}

func (p *pen) stave(columns []*column, inputs []int, width, gap int, first, last bool) {
	for lane, input := range inputs {
		from, to := "…", "…"
		if first && input >= p.takes {
			from = "0"
		} else if first {
			from = fmt.Sprint("x", input)
		}
		if last && lane >= p.gives {
			to = ""
		} else if last {
			to = fmt.Sprint("y", lane)
		}
		p.text(ladderMargin-5, p.y(lane)+3, "end", from)
		p.line(ladderMargin, p.y(lane), width-ladderMargin, p.y(lane), wire)
		p.text(width-ladderMargin+5, p.y(lane)+3, "start", to)
	}
	x := ladderMargin + gap
	for _, c := range columns {
		for _, op := range c.ops {
			p.operation(op, x+8, x+c.width()-8)
			p.WriteByte('\n')
		}
		x += c.width() + gap
	}
}

func (p *pen) operation(op ir.Op, left, right int) {
	y := p.y(op.Lanes[0])
	switch op.Kind {
	case ir.Lift, ir.Fir:
		lanes, labels, color := lanesOf(op), liftLabels(op), chart.Color(0)
		p.line(left, p.y(slices.Min(lanes)), left, p.y(slices.Max(lanes)), color)
		for _, lane := range slices.Sorted(maps.Keys(labels)) {
			p.dot(left, p.y(lane), color)
			baseline := p.y(lane) - 4 // on the side that the branch leaves by
			if lane < op.Lanes[0] {
				baseline += 15
			}
			p.text(left+4, baseline, "start", labels[lane])
		}
		if op.Kind == ir.Lift {
			p.adder(left, y, color)
		} else {
			fmt.Fprintf(p, `<rect x="%d" y="%d" width="12" height="12" fill="#fff" stroke="%s"/>`, left-6, y-6, color)
			p.text(left, y+4, "middle", "Σ")
		}
	case ir.Butterfly, ir.Unbutterfly:
		other, color := p.y(op.Lanes[1]), chart.Color(1)
		p.line(left, y, right-4, other, color)
		p.line(left, other, right-4, y, color)
		for _, at := range []int{y, other} {
			p.dot(left, at, color)
			p.adder(right-4, at, color)
			if op.Kind == ir.Unbutterfly {
				p.text(right+2, at-4, "start", "½")
			}
		}
		p.text(right+2, other+11, "start", "−")
	case ir.Permute:
		for _, lane := range op.Lanes {
			fmt.Fprintf(p, `<path d="M%d %dH%d" stroke="#fff" stroke-width="3"/>`, left, p.y(lane), right)
		}
		for i, lane := range op.Lanes {
			p.line(left, p.y(op.From[i]), right, p.y(lane), wire)
		}
	case ir.Scale, ir.Delay, ir.Saturate, ir.Wrap, ir.Select, ir.Recentre:
		label := boxLabel(op)
		width := textWidth(label) + 10
		fmt.Fprintf(p, `<rect x="%d" y="%d" width="%d" height="18" rx="2" fill="#f1f5f9" stroke="%s"/>`, (left+right-width)/2, y-9, width, wire)
		p.text((left+right)/2, y+4, "middle", label)
	}
}
