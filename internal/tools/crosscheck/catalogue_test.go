package crosscheck

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/output/bundle"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// quickRegisterBits is the size up to which a core simulates in seconds. Larger
// ones are only linted, except in the long tests.
const quickRegisterBits = 3000

func TestCatalogue(t *testing.T) {
	t.Parallel()
	for _, name := range designs.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			bank, b := build(t, catalogued(t, name))
			lint(t, bank, b)
			switch bits := b.Analysis.RegisterBits; {
			case testkit.Long() && (name == "pfb" || name == "mdct"): // at full size, GHDL takes ten minutes or more
				verify(t, b, "verilator")
				_, small := build(t, catalogued(t, name), "var.channels=32")
				verify(t, small, quickSimulators...)
			case testkit.Long() || name == "liftlt2" || name == "legall53":
				verify(t, b, bundle.Simulators()...)
			case bits < quickRegisterBits && bank.Modulation == nil && bank.Stages == nil && !bank.NoInverse:
				verify(t, b, quickSimulators...)
			}
		})
	}
}

func TestGeneratedMakefile(t *testing.T) {
	t.Parallel()
	testkit.Require(t, eda.Make)
	for _, target := range []string{"verilator", "icarus", "ghdl", "ghdl VHDL_STD=08"} {
		t.Run(target, func(t *testing.T) {
			t.Parallel()
			_, b := build(t, catalogued(t, "haar"))
			dir := filepath.Join(t.TempDir(), "with space")
			if err := b.Write(dir); err != nil {
				t.Fatal(err)
			}
			check := func(passes bool, verdict string) {
				t.Helper()
				output, err := eda.Make.Run(t.Context(), dir, strings.Fields(target)...)
				if (err == nil) != passes || !strings.Contains(output, verdict) {
					t.Errorf("want %q, got error %v after\n%s", verdict, err, output)
				}
			}
			check(true, "PASS haar")

			// The first impulse is 127 on lane 0. Expect a zero instead.
			path := filepath.Join(dir, "haar_loop_out.vec")
			wrong := strings.Replace(string(b.Files["haar_loop_out.vec"]), "\n7f 00\n", "\n00 00\n", 1)
			if err := os.WriteFile(path, []byte(wrong), 0o666); err != nil {
				t.Fatal(err)
			}
			check(false, "FAIL loop, run impulses: block 0, channel 0: expected 0, got 127")
		})
	}
}
