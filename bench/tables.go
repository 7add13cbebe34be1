package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/ir"
)

// tables write the tables of the pages, by the names in the comments around them.
var tables = map[string]func(*sheet){
	"headline": headlineTable,
	"parallel": parallelTable,
	"options":  optionsTable,
	"cells":    cellsTable,
	"folded":   foldedTable,
	"large":    largeTable,
	"peers":    peersTable,
}

// sides returns a module's analysis and then any synthesis, which for a yardstick is its
// inverse. The module of one of our cores has %s in place of the side.
func (s *sheet) sides(module string, target ir.Target) (found []figure) {
	if strings.Contains(module, "%s") {
		for _, side := range sides {
			found = append(found, s.figure(fmt.Sprintf(module, side), target))
		}
		return found
	}
	found = append(found, s.figure(module, target))
	if inverse := module + "_inverse"; yardsticks[inverse] != nil {
		found = append(found, s.figure(inverse, target))
	}
	return found
}

// bothSides writes a row with the same cells for each side, or empty ones without synthesis.
func (s *sheet) bothSides(title, module string, target ir.Target, cells func(side int, f figure) []string) {
	found := s.sides(module, target)
	analysis := cells(0, found[0])
	synthesis := make([]string, len(analysis))
	if len(found) > 1 {
		synthesis = cells(1, found[1])
	}
	s.row(title, slices.Concat(analysis, synthesis)...)
}

func whole(numbers ...float64) (cells []string) {
	for _, number := range numbers {
		cells = append(cells, fmt.Sprintf("%.0f", number))
	}
	return cells
}

// titleOf is a module's name without its side.
func titleOf(module string) string {
	name, _, _ := strings.Cut(module, " ")
	return "`" + name + "`"
}

// headlineTable has both sides in one cell, as in "575 / 732", or once where they agree.
func headlineTable(s *sheet) {
	s.head("--:", "core, as analysis / synthesis", "iCE40 cells or Xilinx LUTs", "RAM blocks", "DSP blocks", "MHz")
	for _, r := range []struct {
		title, module string
		target        ir.Target
	}{
		{"**`dct8_pair`**, a lossless stand-in for the 8-point DCT, iCE40", "dct8_pair %s", ir.ICE40},
		{"a tuned direct DCT", "direct_dct8", ir.ICE40},
		{"**`jpeg_dct`**, the 8×8 DCT, iCE40", "jpeg_dct %s, backpressure", ir.ICE40},
		{"freecores/mdct, analysis only", "freecores/mdct", ir.ICE40},
		{"**`fft`**, 1024 points, Xilinx", "fft %s", ir.Xilinx},
		{"dblclockfft, its forward transform", "dblclockfft", ir.Xilinx},
	} {
		found := s.sides(r.module, r.target)
		first, last := found[0], found[len(found)-1]
		pair := func(a, b float64) string { return strings.Join(slices.Compact(whole(a, b)), " / ") }
		clock := "not placed"
		if first.mhz > 0 {
			clock = pair(first.mhz, last.mhz)
		}
		s.row(r.title, pair(first.size, last.size), pair(first.ram, last.ram), pair(first.dsp, last.dsp), clock)
	}
}

func parallelTable(s *sheet) {
	s.head("--:", "module", "analysis: cells", "MHz", "merit", "times", "synthesis: cells", "MHz", "merit", "times")
	for _, race := range [][]string{
		{"direct_dct8", "dct8_fast %s", "dct8_pair %s", "dct8_fine %s", "bindct8 %s", "plain_bindct8"},
		{"direct_lapped8", "lapped8_pair %s", "lapped8_fine %s"},
	} {
		direct := s.sides(race[0], ir.ICE40)
		for _, module := range race {
			s.bothSides(titleOf(module), module, ir.ICE40, func(side int, f figure) []string {
				return append(whole(f.size, f.mhz, f.merit()), fmt.Sprintf("%.1f", f.merit()/direct[side].merit()))
			})
		}
	}
}

func optionsTable(s *sheet) {
	s.head("--:", "module", "generic target: cells", "MHz", "merit", "backpressure: cells", "MHz", "merit")
	for _, design := range []string{"dct8_fine", "lapped8_fine", "bindct8"} {
		generic, stalling := s.figure(design+" analysis, generic", ir.ICE40), s.figure(design+" analysis, backpressure", ir.ICE40)
		s.row(titleOf(design), whole(generic.size, generic.mhz, generic.merit(), stalling.size, stalling.mhz, stalling.merit())...)
	}
}

func cellsTable(s *sheet) {
	s.head("--:", "module", "µm²", "MHz", "merit", "times")
	for _, race := range [][]string{
		{"direct_dct8", "dct8_fine analysis"},
		{"direct_lapped8", "lapped8_fine analysis"},
		{"plain_bindct8", "bindct8 analysis"},
	} {
		rival := s.figure(race[0], ir.OSU018)
		for _, module := range race {
			f := s.figure(module, ir.OSU018)
			s.row(titleOf(module), append(whole(f.size, f.mhz), fmt.Sprintf("%.1f", f.merit()), fmt.Sprintf("%.2f", f.merit()/rival.merit()))...)
		}
	}
}

// A captioned module has some words after its title.
type captioned struct{ module, caption string }

func foldedTable(s *sheet) {
	s.head("--:", "module", "analysis: cells", "RAM", "MHz", "synthesis: cells", "RAM", "MHz")
	for _, r := range []captioned{
		{"liftlt2 %s", " at 8 samples a clock"},
		{"liftlt2 %s, a sample a clock", ""},
		{"cosine16x256 %s, 1/128", " at 1/128, 16 bits"},
		{"sbc8 %s, 1/256", " at 1/256, 16 bits"},
		{"fft %s, 16 points", " of 16 points, 16 bits, `shift_add`"},
		{"legall53 %s, 8 levels", ", 8 levels, 16 bits, backpressure"},
		{"legall53 %s, picture", ", 3 levels of 512×512 pixels, backpressure"},
		{"jpeg_dct %s, backpressure", ", 9 bits, backpressure"},
		{"freecores/mdct", ""},
	} {
		s.bothSides(titleOf(r.module)+r.caption, r.module, ir.ICE40, func(_ int, f figure) []string { return whole(f.size, f.ram, f.mhz) })
	}
}

func largeTable(s *sheet) {
	s.head("--:", "module", "analysis: LUTs", "flip-flops", "DSP", "RAM", "synthesis: LUTs", "flip-flops", "DSP", "RAM")
	for _, r := range []captioned{
		{"fft %s", ", 1024 complex points"},
		{"plain_fft1024", ""},
		{"dblclockfft", ""},
		{"mdct %s", ", 1024 channels"},
		{"pfb %s", ", 1024 channels of 8 taps"},
		{"mpeg1 %s", ""},
	} {
		s.bothSides(titleOf(r.module)+r.caption, r.module, ir.Xilinx, func(_ int, f figure) []string { return whole(f.size, f.flipFlops, f.dsp, f.ram) })
	}
}

func peersTable(s *sheet) {
	s.head("---", "peer", "is")
	for _, f := range s.figures {
		if f.source != "" {
			s.row("["+f.module+"]("+f.source+")", f.remark)
		}
	}
}
