package linearphase

import (
	"fmt"
	"strings"

	"github.com/fbhdl/fbhdl/internal/banks/lattice"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/lowering"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

// Found is a bank, and the figures of its analysis core.
type Found struct {
	Lattice       lattice.LinearPhase
	Gain          float64 // coding gain in dB
	Adders, Depth int
	// Rounding is the arithmetic.rounding that the figures need; "" for the default.
	Rounding string
	// Estimates is set by a search for area, for analysis and synthesis.
	Estimates [2]Estimate
}

// File returns the bank as a design file that calls linear_phase. The caller
// adds a Header and a Description.
func (f Found) File(name string) designfile.File {
	l := f.Lattice
	file := designfile.File{Name: name, Channels: l.Channels, Arithmetic: designfile.Arithmetic{Rounding: f.Rounding}}
	local := func(name string, part designfile.Part) string {
		if len(part.Steps) == 0 {
			part.Code = "[]"
		}
		file.Locals = append(file.Locals, designfile.Local{Name: name, Part: part})
		return "local." + name
	}
	u0 := local("u0", designfile.Part{Comment: "On the sums of mirrored samples.", Steps: l.U0})
	var v []string
	for k, steps := range l.V {
		comment := "On their differences."
		if k > 0 && l.Prefilter {
			comment = "On the differences across a boundary between blocks."
		} else if k > 0 {
			comment = "On the differences after an overlap."
		}
		v = append(v, local(fmt.Sprint("v", k), designfile.Part{Comment: comment, Steps: steps}))
	}
	var options []string
	if l.Prefilter {
		options = append(options, "type = 2")
	}
	for i, pairing := range []lattice.Pairing{l.Fold, l.Overlap} {
		if pairing != "" && pairing != lattice.Butterfly {
			options = append(options, fmt.Sprintf("%s = %q", []string{"fold", "overlap"}[i], pairing))
		}
	}
	call := fmt.Sprintf("linear_phase(%d, %s, [%s]", l.Channels, u0, strings.Join(v, ", "))
	if options != nil {
		call += ", {" + strings.Join(options, ", ") + "}"
	}
	file.Steps = []designfile.Part{{Code: call + ")", Steps: l.Steps()}}
	return file
}

// built is a bank whose figures come from its cores.
type built struct {
	Found
	score float64
	merit float64 // the gain less the price of the stopband energy
	// registerBits breaks ties, so a change to the generic analysis core's registers
	// changes what recorded commands find. Tests hold it to the release's.
	registerBits int
}

// build confirms an entry with the generator itself, and in rationals.
func (m *model) build(e *entry) (b built, ok bool) {
	f := newEvaluator(m).measure(&e.bank, m.newInner())
	b = built{Found: Found{Lattice: m.lattice(&e.bank), Gain: f.gain()}, score: e.score}
	b.merit = f.gain() - f.stopband[even] - f.stopband[odd]
	if !vanishes(b.Lattice, m.Vanishing) {
		return built{}, false
	}
	// Rounding to the nearest has less noise, but after a scale it takes an
	// adder, which plain shifts do not.
	for _, b.Rounding = range []string{"", "shift"} {
		cores, err := b.cores(m.Both)
		if err != nil {
			return built{}, false
		}
		b.Adders, b.Depth, b.registerBits = cores[0].Adders, cores[0].Depth, cores[0].RegisterBits
		last := cores[len(cores)-1]
		adders, depth := max(b.Adders, last.Adders), max(b.Depth, last.Depth)
		if adders <= f.adders && depth <= f.depth {
			return b, true
		}
		ok = adders <= m.Adders && (m.Depth == 0 || depth <= m.Depth)
	}
	return b, ok
}

// cores builds the analysis core, and then the synthesis core if asked.
func (f Found) cores(both bool) ([]*rtl.Core, error) {
	bank, err := lowering.BankOf(f.File("found"))
	if err != nil {
		return nil, err
	}
	analysis, err := rtl.Build(bank, ir.Analysis)
	if err != nil || !both {
		return []*rtl.Core{analysis}, err
	}
	synthesis, err := rtl.Build(bank, ir.Synthesis)
	return []*rtl.Core{analysis, synthesis}, err
}
