package crosscheck

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

func requirePythonTools(t *testing.T) {
	t.Helper()
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	testkit.Require(t, eda.Make, eda.IVerilog, eda.VVP)
	for _, program := range []string{"cocotb-config", "mypy"} {
		if _, err := exec.LookPath(program); err != nil {
			testkit.Missing(t, program+" is not on the PATH; make test-long installs it")
		}
	}
}

func (c pythonCase) cocotbPasses() {
	if output := c.run("make", "cocotb"); !strings.Contains(output, "PASS "+c.bank.Name+":") {
		c.Error(output)
	}
}

// cocotbFails puts in the place of each core in turn one that rounds otherwise, and then one that gives nothing.
func (c pythonCase) cocotbFails() {
	c.run(c.fbhdl, append([]string{"gen", "design.hcl", "-o", "other", "--lang", "verilog", "--set", "arithmetic.rounding=half_down"}, c.settings...)...)
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(c.dir, name))
		if err != nil {
			c.Fatal(err)
		}
		return string(text)
	}
	fails := func(module, broken, cause string) {
		whole := read(module + ".v")
		c.write(module+".v", broken)
		if stdout, stderr, err := c.try("make", "cocotb"); err == nil || !strings.Contains(stderr, "FAIL "+module+":") || !regexp.MustCompile(cause).MatchString(stdout) {
			c.Errorf("want %s to fail with %q, but: %v\n%s%s", module, cause, err, stdout, stderr)
		}
		c.write(module+".v", whole)
	}
	for _, side := range c.bank.Present() {
		module := c.bank.Name + "_" + string(side)
		fails(module, read("other/"+module+".v"), `beat \d+: expected codes`)
	}
	module := c.bank.Name + "_analysis"
	fails(module, regexp.MustCompile(`assign m_axis_tvalid +=`).ReplaceAllString(read(module+".v"), "$0 1'b0 &"), "the core has stopped")
}

var reloading = namedDesign{"reload", func(*testing.T) (string, []string) {
	return channelizerSource(4, 12, "reload = 1"), strings.Fields("input.complex=true hardware.samples_per_clock=1 hardware.multipliers=dsp hardware.streams=2")
}}

func TestCocotb(t *testing.T) {
	t.Parallel()
	requirePythonTools(t)
	fbhdl := buildProgram(t)
	eachPythonCase(t, "passes", fbhdl, "verilog,python", slices.Concat(drawnDesigns(7), []namedDesign{reloading}, fromCatalogue(
		"liftlt2",
		"legall53 hardware.samples_per_clock=6 hardware.streams=2 hardware.reset=async_low hardware.tlast=true hardware.user_bits=3",
		"bindct8 role=transmultiplexer hardware.samples_per_clock=1/8 hardware.backpressure=false input.bits=64",
		"cdf97 frame.boundary=symmetric hardware.user_bits=2 hardware.samples_per_clock=4",
		"legall53 frame.boundary=symmetric tree.levels=3 hardware.samples_per_clock=2 hardware.streams=3",
		"jpegxs",
		"bindct8 image.width=16 image.height=8 hardware.backpressure=false",
		"vc2 image.width=21 image.height=13 tree.levels=2 image.color_transform=rct hardware.samples_per_clock=2 image.sequence=coarse_first image.resizable=true",
	)), pythonCase.cocotbPasses)
	eachPythonCase(t, "fails", fbhdl, "verilog,python", fromCatalogue("legall53", "legall53 image.width=13 image.height=10 tree.levels=2"), pythonCase.cocotbFails)
}

// numpyUser is a caller whose results must have the types that it states.
const numpyUser = `import numpy, numpy.typing
import legall53_model as model
samples = numpy.zeros(4, dtype=numpy.int16)
subbands: numpy.typing.NDArray[numpy.integer] = model.analyse(samples)
codes: list[int] = model.synthesise([[1, 2]], align=True)
tdata: int = model.Analysis.s_axis.pack(samples[:2])
`

func TestPythonIsTyped(t *testing.T) {
	t.Parallel()
	requirePythonTools(t)
	fbhdl, all := buildProgram(t), slices.Concat(fromCatalogue(everyKind...), fromCatalogue("legall53", "vc2 image.sequence=coarse_first"), drawnDesigns(2), []namedDesign{reloading})
	cache := t.TempDir()
	for _, d := range all {
		source, settings := d.make(t)
		languages := "verilog,python"
		if strings.Contains(d.name, "periodic") {
			languages = "python"
		}
		c := newPythonCase(t, fbhdl, languages, source, settings...)
		if d.name == "legall53" {
			c.write("user.py", numpyUser)
		}
		python := strings.TrimSpace(c.run("cocotb-config", "--python-bin"))
		if stdout, stderr, err := c.try("mypy", "--strict", "--python-executable", python, "--cache-dir", cache, "."); err != nil {
			t.Errorf("%s: %v\n%s%s", d.name, err, stdout, stderr)
		}
	}
}
