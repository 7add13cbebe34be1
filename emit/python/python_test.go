package python_test

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/emit/python"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/rtl"
	"github.com/fbhdl/fbhdl/sim"
)

// A session is some models, and statements for one run of Python that use them.
type session struct {
	*testing.T
	strings.Builder
	dir string
}

func newSession(t *testing.T) *session { return &session{T: t, dir: t.TempDir()} }

func (s *session) write(name string, text []byte) {
	if err := os.WriteFile(filepath.Join(s.dir, name+".py"), text, 0o666); err != nil {
		s.Fatal(err)
	}
}

func (s *session) add(name string, bank *ir.Bank, cores ...*rtl.Core) {
	s.Helper()
	text, err := python.Model(bank, cores...)
	if err != nil {
		s.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		if len(line) > 121 && !strings.HasPrefix(line, "DES") {
			s.Errorf("%s has a line of %d columns: %s", name, len(line)-1, line)
		}
	}
	s.write(name, text)
	fmt.Fprintln(s, "import", name)
}

func (s *session) addDesign(name, words string) {
	s.Helper()
	fields := strings.Fields(words)
	source, _ := designs.Source(fields[0])
	bank, err := lower.Load("design.hcl", source, fields[1:])
	if err != nil {
		s.Fatal(err)
	}
	analysis, synthesis, err := rtl.BuildAll(bank)
	if err != nil {
		s.Fatal(err)
	}
	s.add(name, bank, analysis, synthesis)
}

func (s *session) run() {
	s.Helper()
	s.write("use", []byte(s.String()))
	if _, err := testkit.Python(s, "numpy", "python3-numpy").Run(s.Context(), s.dir, "-B", "-W", "error", "use.py"); err != nil {
		s.Error(err)
	}
}

// expect has a graph's model take some codes in two calls, and give what sim gives.
func (s *session) expect(name string, g *ir.Graph, codes []*big.Int) {
	s.Helper()
	want, err := sim.New(g).Run(codes)
	if err != nil {
		s.Fatal(err)
	}
	s.add(name, &ir.Bank{Name: name, Analysis: g})
	list := func(codes []*big.Int) string { return strings.ReplaceAll(fmt.Sprint(codes), " ", ",") }
	fmt.Fprintf(s, "side = %s.Analysis()\nassert side.run(%s) + side.run(%s) == %s, %q\n", name, list(codes[:g.Channels()]), list(codes[g.Channels():]), list(want), g)
}

// Every operation and rounding, with and without a table, at widths past 64 bits too.
func TestRandomKernels(t *testing.T) {
	s, count := newSession(t), 60
	if testkit.Long() {
		count = 600
	}
	type drawn struct {
		graph *ir.Graph
		codes []*big.Int
	}
	kernels := rapid.Custom(func(t *rapid.T) drawn {
		k := testkit.Kernel(t, rapid.SampledFrom([]int{4, 12, 90}).Draw(t, "bits"))
		k.Gives = k.Takes
		g := ir.Chain(k.Takes*k.Groups, k.Graph.Inputs[0], k.Graph.Outputs[0], []ir.Stage{{Action: k}})
		return drawn{g, testkit.Signal(t, g.Inputs, 12)}
	})
	for n := range count {
		d := kernels.Example(n)
		s.expect(fmt.Sprint("kernel", n), d.graph, d.codes)
	}
	s.run()
}

func TestLongSumsAndHostileText(t *testing.T) {
	const hostile = "\"\"\"\\\nraise SystemExit(1)\r\x00\xff\u2028 raise"
	g := &ir.Graph{Inputs: []ir.Format{{Bits: 8, Signed: true}}, Outputs: []ir.Format{{Bits: 40, Signed: true}}}
	fir := ir.Op{Kind: ir.Fir, Lanes: []int{0}, Rounding: ir.HalfEven, Source: hostile}
	for age := range 4000 {
		fir.Terms = append(fir.Terms, ir.Term{Age: age, Coefficient: big.NewRat(int64(2*age-1001), 6)})
	}
	g.Ops = []ir.Op{fir}
	s := newSession(t)
	s.expect("long", g, slices.Repeat([]*big.Int{big.NewInt(-128), big.NewInt(5), big.NewInt(127)}, 4))
	s.add("hostile", &ir.Bank{Name: "hostile", Description: hostile, Origin: hostile, Analysis: g})
	fmt.Fprintln(s, `assert hostile.DESCRIPTION.startswith('"""\\\nraise')`)
	s.run()
}

// The 5/3 wavelet settles a constant to itself in the lowpass, and to zero in the others.
func TestInterface(t *testing.T) {
	s := newSession(t)
	s.addDesign("stream", "legall53")
	s.addDesign("pairs", "legall53 input.complex=true")
	s.addDesign("wide", "legall53 input.bits=64")
	s.addDesign("grey", "legall53 image.width=3 image.height=2 hardware.samples_per_clock=2 input.level_shift=true")
	s.addDesign("colour", "legall53 image.width=6 image.height=4 image.components=3 image.resizable=true image.pad=true")
	s.WriteString(`
import sys

def refused(cause, function, *arguments):
    try:
        function(*arguments)
    except ValueError as error:
        assert cause in str(error), error
    else:
        assert False, cause

assert stream.analyse([7] * 8)[4:8] == [7, 0, 7, 0]
assert stream.analyse([[7, 7]] * 4) == stream.analyse(7 for _ in range(8))
assert stream.synthesise(stream.analyse(range(9)), align=True)[:9] == list(range(9))
assert pairs.analyse([1 - 2j, 3]) == pairs.analyse([1, -2, 3, 0]) == pairs.analyse([[1, -2], [3, 0]])

side = stream.Analysis()
first = side.run([1, 2, 3, 4])
refused("block 1, lane 1: 128", side.run, [9, 9, 9, 128])
refused("whole blocks", side.run, [9])
refused("not an integer", side.run, [0.5, 1])
refused("not an integer", side.run, [1j, 1])
refused("a row has 3", stream.synthesise, [[1, 2, 3], [4, 5, 6]])
refused("no Q", pairs.analyse, [1, 2, 3])
assert first + side.run([5, 6]) == stream.analyse(range(1, 7))[:6]
side.reset()
assert side.run([1, 2, 3, 4]) == first

bus = stream.Analysis.m_axis
assert bus.bits == 32 and bus.pack([-2, 255]) == 0x00FF_FFFE and bus.unpack(0xAAFF_01FE) == [-2, 255]
assert stream.Analysis.s_axis.beats([1, -1, 3, 4]) == [0xFF01, 0x0403]
refused("field 1: 256", bus.pack, [0, 256])
refused("holds 2 codes", bus.beats, [1, 2, 3])

tiles = grey.analyse([[135] * 3] * 2)
assert tiles == [[7, 7, 0], [0, 0, 0]] and grey.synthesise(tiles) == [[135] * 3] * 2
assert [(band.id, band.x, band.y, band.width) for band in grey.subbands()] == [(0, 0, 0, 2), (1, 2, 0, 1), (2, 0, 1, 2), (3, 2, 1, 1)]
assert list(grey.pixel_beats([[1, 2, 3], [4, 5, 6]])) == [(0x0201, 0, 1, 0), (0x8003, 0, 0, 1), (0x0504, 0, 0, 0), (0x8006, 0, 0, 1)]
assert next(grey.coefficient_beats(tiles)) == (0x0007_0007, 0, 1, 1)
assert "numpy" not in sys.modules

import numpy

subbands = stream.analyse(numpy.full(8, 127, dtype=numpy.int8))
assert subbands.shape == (6, 2) and subbands.dtype == numpy.int64 and subbands[3].tolist() == [127, 0]
assert stream.synthesise(subbands.astype(float), align=True)[:8].tolist() == [127] * 8
assert stream.analyse(list(numpy.arange(4))) == stream.analyse(range(4))
assert stream.analyse(numpy.zeros(0)).shape == (2, 2)
assert pairs.analyse(numpy.full(8, 3 - 4j, dtype=numpy.complex64))[3].tolist() == [3 - 4j, 0]
assert wide.analyse(numpy.array([-2**63, 2**63 - 1] * 4))[3, 1] == 2**64 - 1
pixels = numpy.arange(45).reshape(3, 3, 5)
assert colour.analyse(pixels).shape == (3, 4, 6) and (colour.synthesise(colour.analyse(pixels), (5, 3)) == pixels).all()
refused("4 planes", colour.analyse, numpy.zeros((4, 6, 3)))
`)
	s.run()
}
