package crosscheck

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

// A pythonCase is a design, with the folder that gen has written for it.
type pythonCase struct {
	*testing.T
	fbhdl, dir string
	settings   []string
	bank       *ir.Bank
	random     *rand.Rand
}

func buildProgram(t *testing.T) string {
	t.Helper()
	program := filepath.Join(t.TempDir(), "fbhdl")
	if output, err := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", program, "github.com/fbhdl/fbhdl/cmd/fbhdl").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return program
}

func newPythonCase(t *testing.T, fbhdl, languages, source string, settings ...string) pythonCase {
	t.Helper()
	bank, err := lower.Load("design.hcl", []byte(source), settings)
	if err != nil {
		t.Fatal(err)
	}
	c := pythonCase{T: t, fbhdl: fbhdl, dir: filepath.Join(t.TempDir(), "with space"), bank: bank, random: rand.New(rand.NewPCG(17, 0))}
	for _, setting := range settings {
		c.settings = append(c.settings, "--set", setting)
	}
	if err := os.Mkdir(c.dir, 0o777); err != nil {
		t.Fatal(err)
	}
	c.write("design.hcl", source)
	c.run(fbhdl, slices.Concat([]string{"gen", "design.hcl", "-o", ".", "--lang", languages}, c.settings)...)
	return c
}

func (c pythonCase) write(name, text string) {
	c.Helper()
	if err := os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o666); err != nil {
		c.Fatal(err)
	}
}

func (c pythonCase) try(program string, args ...string) (stdout, stderr string, err error) {
	command := exec.CommandContext(c.Context(), program, args...)
	command.Dir = c.dir
	return testkit.Outputs(command)
}

func (c pythonCase) run(program string, args ...string) string {
	c.Helper()
	stdout, stderr, err := c.try(program, args...)
	if err != nil {
		c.Fatalf("%s %s: %v\n%s%s", program, args, err, stdout, stderr)
	}
	return stdout
}

func (c pythonCase) sim(args ...string) string {
	c.Helper()
	return c.run(c.fbhdl, slices.Concat([]string{"sim", "design.hcl"}, args, c.settings)...)
}

func (c pythonCase) python() string { return testkit.Python(c, "numpy", "python3-numpy").Program }

// script returns the arguments that run the model. Without site packages, only a .npy file can find NumPy.
func (c pythonCase) script(file string, flags ...string) []string {
	args := slices.Concat([]string{"-S", c.bank.Name + "_model.py", file}, flags)
	if strings.HasSuffix(file, ".npy") {
		return args[1:]
	}
	return args
}

// same fails unless the model prints for a file what sim prints, and returns that.
func (c pythonCase) same(file string, flags ...string) string {
	c.Helper()
	want, got := c.sim(append([]string{file}, flags...)...), c.run(c.python(), c.script(file, flags...)...)
	if got != want || want == "" {
		c.Errorf("%s %s: the model prints\n%.300s\nbut sim\n%.300s", file, flags, got, want)
	}
	return want
}

func (c pythonCase) sameOn(text string, flags ...string) string {
	c.Helper()
	c.write("in.csv", text)
	return c.same("in.csv", flags...)
}

// table draws rows of codes: any, the ends of a range, or small ones, which meet the ties.
func (c pythonCase) table(rows int, formats []ir.Format) string {
	var text strings.Builder
	for row := range rows {
		for column, f := range formats {
			if row*4/rows == 1 {
				f.Bits = min(f.Bits, 4)
			}
			code := new(big.Int).Add(stimulus.Bits(c.random, f.Bits), f.Min())
			if row*4/rows == 2 {
				code = []*big.Int{f.Min(), f.Max()}[c.random.IntN(2)]
			}
			fmt.Fprint(&text, code, map[bool]string{false: ",", true: "\n"}[column == len(formats)-1])
		}
	}
	return text.String()
}

// compare runs each side on any codes that it takes, and the second on what the first gives.
func (c pythonCase) compare() {
	c.Helper()
	if p := c.bank.Picture(); p != nil {
		c.comparePictures(p.Size, p.Levels[0])
		if p.Resizable {
			size := ir.Size{Width: max(p.Width-3, p.Least.Width), Height: max(p.Height-1, p.Least.Height)}
			c.comparePictures(size, p.Least.RoundedUp(p.Unit))
		}
		return
	}
	signal := func(side ir.Side, blocks int) string {
		lanes, streams := c.bank.Graph(side).Inputs, max(c.bank.Hardware.Streams, 1)
		if c.bank.Frames != nil {
			lanes = c.bank.Program(side).Inputs[0].Formats
		}
		if parts := c.bank.Parts(); side == ir.Analysis { // a sample a row, and a last block to fill
			return c.table(blocks*len(lanes)/parts-1, slices.Repeat(lanes[:parts], streams))
		}
		return c.table(blocks, slices.Repeat(lanes, streams))
	}
	lengths := []int{max(ir.Blocks(512, c.bank.Analysis.Channels()), 4) + c.bank.Analysis.Memory()}
	if c.bank.Frames != nil {
		lengths = append(lengths, 1, 2)
	}
	for _, blocks := range lengths {
		forward, inverse := c.bank.Sides()
		if result := c.sameOn(signal(forward, blocks)); c.bank.Synthesis != nil {
			c.sameOn(result, "--inverse", "--align")
			c.sameOn(signal(inverse, blocks), "--inverse")
		}
	}
}

func (c pythonCase) comparePictures(pixels, tiles ir.Size) {
	c.Helper()
	p := c.bank.Picture()
	planes := func(size ir.Size, f ir.Format) (text string) {
		for plane := range p.Components {
			text += fmt.Sprintln("# plane", plane) + c.table(size.Height, slices.Repeat([]ir.Format{f}, size.Width))
		}
		return text
	}
	result := c.sameOn(planes(pixels, p.Pixel))
	if !c.bank.Program(ir.Analysis).Periodic() {
		c.same("in.csv", "--beats")
	}
	if pixels == p.Size {
		c.sameOn(result, "--inverse")
		c.sameOn(planes(tiles, p.Coefficient()), "--inverse")
	} else if tiles.Width <= p.Width && tiles.Height <= p.Height { // sim takes no other size
		c.sameOn(planes(tiles, p.Coefficient()), "--inverse")
	}
}

// A namedDesign makes its source and settings once its test runs.
type namedDesign struct {
	name string
	make func(*testing.T) (source string, settings []string)
}

func fromCatalogue(cases ...string) (all []namedDesign) {
	for _, words := range cases {
		all = append(all, namedDesign{words, func(t *testing.T) (string, []string) {
			fields := strings.Fields(words)
			return catalogued(t, fields[0]), fields[1:]
		}})
	}
	return all
}

// drawnDesigns returns the first designs of each sweep that the cores are tested on.
func drawnDesigns(count int) (all []namedDesign) {
	for n := range count {
		all = append(all,
			namedDesign{fmt.Sprint("ladder", n), func(*testing.T) (string, []string) { return randomDesign(n), nil }},
			namedDesign{fmt.Sprint("fir", n), func(*testing.T) (string, []string) { return randomFirDesign(n) }},
			namedDesign{fmt.Sprint("chain", n), func(t *testing.T) (string, []string) { return chainDesign(t, n) }},
			namedDesign{fmt.Sprint("channelizer", n), func(*testing.T) (string, []string) { return channelizerDesign(n) }},
			namedDesign{fmt.Sprint("picture", n), func(t *testing.T) (string, []string) {
				c := randomPicture(n)
				return catalogued(t, c.design), c.settings
			}})
	}
	return all
}

func eachPythonCase(t *testing.T, group, fbhdl, languages string, all []namedDesign, check func(pythonCase)) {
	t.Run(group, func(t *testing.T) {
		for _, d := range all {
			t.Run(d.name, func(t *testing.T) {
				t.Parallel()
				source, settings := d.make(t)
				t.Log(settings)
				check(newPythonCase(t, fbhdl, languages, source, settings...))
			})
		}
	})
}

// everyKind has a design for each part of the model's templates.
var everyKind = []string{
	"legall53 tree.levels=2 hardware.streams=3 input.complex=true",
	"cdf97 frame.boundary=symmetric input.level_shift=true",
	"g722",
	"mdct var.channels=8",
	"pfb var.channels=8 var.hop=6 var.taps=2",
	"jpegxs image.width=22 image.height=7 image.resizable=true image.color_transform=rct hardware.samples_per_clock=2",
	"db4 image.width=13 image.height=9 image.boundary=periodic tree.levels=2 arithmetic.fraction_bits=2 output.bits=10",
}

func TestPythonModel(t *testing.T) {
	t.Parallel()
	fbhdl := buildProgram(t)
	eachPythonCase(t, "kinds", fbhdl, "python", fromCatalogue(everyKind...), pythonCase.compare)
	eachPythonCase(t, "signal files", fbhdl, "python", fromCatalogue("legall53"), pythonCase.readSignals)
	eachPythonCase(t, "picture files", fbhdl, "python", fromCatalogue("legall53 image.width=3 image.height=2"), pythonCase.readPictures)
	if !testkit.Long() {
		return
	}
	eachPythonCase(t, "catalogue", fbhdl, "python", fromCatalogue(designs.Names()...), pythonCase.compare)
	eachPythonCase(t, "drawn", fbhdl, "python", drawnDesigns(26), pythonCase.compare)
	eachPythonCase(t, "options", fbhdl, "python", fromCatalogue(
		"bindct8 role=transmultiplexer input.bits=64",
		"tran4x8 role=transmultiplexer hardware.streams=2",
		"legall53 tree.levels=3 tree.split=all input.signed=false",
		"legall53 frame.boundary=symmetric tree.levels=3 hardware.streams=3",
		"liftlt2 frame.boundary=symmetric input.bits=40",
		"legall53 frame.boundary=clamp",
		"db4 frame.boundary=periodic input.level_shift=true",
		"legall53 image.width=13 image.height=1 tree.levels=5",
		"cdf97 image.width=7 image.height=3 image.boundary=periodic tree.levels=4 arithmetic.fraction_bits=3",
		"liftlt2 image.width=19 image.height=9 image.boundary=periodic",
		"cdf97 image.width=18 image.height=15 image.pad=true tree.levels=2 image.resizable=true",
		"fft var.points=360 input.complex=false",
		"pfb var.channels=30 var.taps=3 var.hop=20",
	), pythonCase.compare)
}

func (c pythonCase) refuses(file, cause string, flags ...string) {
	c.Helper()
	if stdout, stderr, err := c.try(c.python(), c.script(file, flags...)...); err == nil || stdout != "" || !strings.Contains(stderr, cause) || strings.Contains(stderr, "Traceback") {
		c.Errorf("%s gave %q and %q; want a failure with %q", file, stdout, stderr, cause)
	}
}

func (c pythonCase) readSignals() {
	for _, text := range []string{
		"\ufeffsample\r\n1\r\n\r\n−2 # two\r\n3.0\r\n4.000e+00\r\n", "\xff\xfe1\x00\r\x002\x00", "% made by hand\nsep=;\n\"1\";2;\n3\n", " 1  2 3 4 5",
	} {
		c.sameOn(text)
	}
	c.sim("in.csv", "-o", "subbands.npy")
	c.same("subbands.npy", "--inverse")
	for text, cause := range map[string]string{
		"1\n2\n128\n": "block 1, lane 0: 128 is outside", "1\n1.5\n": "line 2: '1.5' is not", "1,,2": "line 1", "1,000\n": "'000'", "": "no codes",
		"time,x\n0,1\n": "index", "1,2,3\n4,5,6\n": "a row has 3", "1,2\n3\n4,5\n": "row 2 has 1", "ff\n10\n": "'ff'",
		"#DIV/0!\n1\n": "line 1: '#DIV/0!'", "RIFF\x00\x01": "not text",
	} {
		c.write("bad.csv", text)
		c.refuses("bad.csv", cause)
	}
	c.write("words.hex", "10\n20\n")
	c.refuses("words.hex", "only fbhdl sim reads")
	c.refuses("in.csv", "a block of 2 a row", "--inverse")
	c.refuses("absent.csv", "absent.csv: No such file")
}

func (c pythonCase) readPictures() {
	for _, text := range []string{"P2 # plain\n3 2 255\n0 1 2\n255 254 9\n", "P6\n3 2\n255\n\n\t abcdefghijklm\x00\xff", "P5 3 2 256 \x00a\x00b\x00c\x00\n\x00e\x00f"} {
		c.write("in.pnm", text)
		c.same("in.pnm")
	}
	c.sim("in.pnm", "-o", "tiles.npy")
	c.same("tiles.npy", "--inverse")
	for text, cause := range map[string]string{"P5 3 2 255 abc": "does not hold", "1,2\n3,4\n": "--set image.width=2", "1,2,3\n4,5,128\n": "row 1, column 2"} {
		c.write("bad", text)
		c.refuses("bad", cause)
	}
}
