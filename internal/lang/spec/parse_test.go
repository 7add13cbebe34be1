package spec

import (
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/hashicorp/hcl/v2"

	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/num/lists"
	"github.com/fbhdl/fbhdl/ir"
)

// bank puts body, from line 3 on, in a bank of four channels with no steps.
func bank(body string) string {
	return "bank \"b\" {\n  channels = 4\n" + body + "\n  steps = []\n}\n"
}

// bankOf puts steps, on line 3, in a bank of four channels.
func bankOf(steps string) string {
	return "bank \"b\" {\n  channels = 4\n  steps = [" + steps + "]\n}\n"
}

func mustParse(t testing.TB, src string, overrides ...string) *Design {
	t.Helper()
	d, err := Parse("b.hcl", []byte(src), overrides)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func stepsText(d *Design) string { return strings.Join(lists.Map(d.Steps, ladder.Step.String), " ") }

func checkDesign(t *testing.T, want, got *Design) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.IgnoreUnexported(Design{})); diff != "" {
		t.Error(diff)
	}
}

func TestDefaults(t *testing.T) {
	checkDesign(t, &Design{
		Name: "b", Channels: 4, Multiplicity: 1, Tree: Tree{Levels: 1},
		Input:      Input{Bits: 8, Signed: true},
		Arithmetic: Arithmetic{Rounding: ir.HalfUp},
		Hardware:   ir.Hardware{Backpressure: true, AddersPerStage: 1, Reset: ir.Sync},
	}, mustParse(t, bank("")))
}

const everyAttribute = `
description = "A test, of 4"
input {
  bits   = 12
  signed = false
}
arithmetic {
  rounding         = "shift"
  fraction_bits    = 2
  coefficient_bits = 0
}
output {
  bits          = 10
  fraction_bits = -1
  overflow      = "wrap"
  normalize     = true
}
hardware {
  backpressure     = false
  adders_per_stage = 0
  reset            = "async_low"
  tlast            = true
  user_bits        = 3
}`

func TestEveryAttributeInTheFileOrBySet(t *testing.T) {
	want := &Design{
		Name: "b", Description: "A test, of 4", Channels: 4, Multiplicity: 1, Tree: Tree{Levels: 1},
		Input:      Input{Bits: 12},
		Arithmetic: Arithmetic{Style: RoundEach, Rounding: ir.Floor, FractionBits: 2, CoefficientBits: new(0)},
		Output:     Output{Bits: 10, FractionBits: new(-1), Wrap: true, Normalize: true},
		Hardware:   ir.Hardware{Reset: ir.AsyncLow, TLast: true, UserBits: 3},
	}
	checkDesign(t, want, mustParse(t, bank(everyAttribute)))
	checkDesign(t, want, mustParse(t, `bank "b" {}`,
		"description=A test, of 4", "channels=4", "steps=[]", "input.bits=99", " input.bits = 3 * channels", "input.signed=false",
		"arithmetic.rounding=shift", "arithmetic.fraction_bits=1/64*128", "arithmetic.coefficient_bits=0",
		"output.bits=10", "output.fraction_bits=-1", `output.overflow="wrap"`, "output.normalize=true",
		"hardware.backpressure=false", "hardware.adders_per_stage=0", "hardware.reset=async_low",
		"hardware.tlast=true", "hardware.user_bits=3"))
}

func TestNullRestoresTheDefault(t *testing.T) {
	d := mustParse(t, bank(everyAttribute), "arithmetic.coefficient_bits=null", "hardware.reset=null")
	if d.Arithmetic.CoefficientBits != nil || d.Hardware.Reset != ir.Sync {
		t.Errorf("got %+v and %+v", d.Arithmetic, d.Hardware)
	}
}

func TestSteps(t *testing.T) {
	d := mustParse(t, bankOf(`lift(1, 0, 1/3), [[lift(0, [tap(1, 0.1), [tap(2, -2, -1)]])], null], butterfly(0, 3),
		haar(1, 2), unhaar(2, 1), delay(3, 2), delay(range(2), 1), delay([], 1), lift(0, []), scale(0, cos(pi/3)), order([3, 0, 1, 2])`))
	want := "lift(1, 0, 1/3) lift(0, [tap(1, 1/10, 0), tap(2, -2, -1)]) butterfly(0, 3) haar(1, 2) unhaar(2, 1) " +
		"delay(3, 2) delay([0, 1], 1) scale(0, 1/2) order([3, 0, 1, 2])"
	if got := stepsText(d); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
	if got := d.Steps[3].Origin.String(); got != "b.hcl:4,3-13" {
		t.Errorf("haar comes from %s", got)
	}
}

func TestCoefficientsThatAreAllowed(t *testing.T) {
	mustParse(t, bankOf("scale(0, 1/3)"), "arithmetic.rounding=shift")
	mustParse(t, bankOf("scale(0, sqrt(2)), lift(0, 1, 1/3)"), "arithmetic.rounding=exact", "arithmetic.coefficient_bits=8")
}

const parameterised = `
locals { mirror = [for i in range(local.half) : butterfly(i, channels - 1 - i)] }
variable "channels" {
  description = "How many"
  type        = number
  default     = 2
  validation {
    condition     = var.channels % 2 == 0
    error_message = "Use an even number."
  }
}
bank "b" {
  variable "mode" { default = "plain" }
  locals { half = var.channels / 2 }
  channels = var.channels
  steps    = [local.mirror, var.mode == "late" ? delay(0, 1) : []]
}`

func TestLocalsAndVariables(t *testing.T) {
	for overrides, want := range map[string]string{
		"":                             "butterfly(0, 1)",
		"var.channels=4 var.mode=late": "butterfly(0, 3) butterfly(1, 2) delay(0, 1)",
		"channels=6 local.half=2":      "butterfly(0, 5) butterfly(1, 4)",
	} {
		if got := stepsText(mustParse(t, parameterised, strings.Fields(overrides)...)); got != want {
			t.Errorf("%q: got %s, want %s", overrides, got, want)
		}
	}
}

func TestEncodings(t *testing.T) {
	src := "# é\n" + bankOf("\nlift(1, 0, 0.375)")
	wide := func(order binary.AppendByteOrder) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune("\uFEFF" + src)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
	for _, variant := range []string{
		"\uFEFF" + src, strings.ReplaceAll(src, "\n", "\r\n"), strings.ReplaceAll(src, "\n", "\r"),
		strings.TrimSpace(src), wide(binary.LittleEndian), wide(binary.BigEndian),
	} {
		if d := mustParse(t, variant); stepsText(d) != "lift(1, 0, 3/8)" || !strings.Contains(d.Steps[0].Origin.String(), ":5,") {
			t.Errorf("%q gives %s at %v", variant, stepsText(d), d.Steps[0].Origin)
		}
	}
}

func TestPlaceAndReject(t *testing.T) {
	d := mustParse(t, bank("input { bits = 9 }"), "output.bits=4")
	for path, want := range map[string]string{
		"input.bits":   "b.hcl:3:9: No\n  3 | input { bits = 9 }\n    |         ^^^^^^^^\n  Mend it.",
		"output.bits":  "--set #1:1:1: No\n  1 | output.bits=4\n    | ^^^^^^^^^^^^^\n  Mend it.",
		"input.signed": "b.hcl:1:1: No\n  1 | bank \"b\" {\n    | ^^^^^^^^\n  Mend it.",
	} {
		diag := &hcl.Diagnostic{Severity: hcl.DiagError, Summary: "No", Detail: "Mend it.", Subject: new(d.Place(path))}
		if got := d.Reject(hcl.Diagnostics{diag, diag}).Error(); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
	if err := d.Reject(nil); err != nil {
		t.Errorf("no diagnostics give %v", err)
	}
}

var largeDesigns = []struct {
	name, steps string
	count       int
}{
	{"loop", "[for i in range(200000) : lift(i % 256, (i + 1) % 256, (i % 31 - 15) / 16 + 1/64)]", 200_000},
	{"literals", strings.Repeat("lift(255, 254, -0.123456789012),\n", 200_000), 200_000},
	{"cosines", "[for k in range(256) : lift(k, [for n in range(256) : tap(n, cos(pi * (2*n + 1) * k / 512) * sqrt(2/256)) if n != k])]", 256},
}

func BenchmarkLargeDesigns(b *testing.B) {
	for _, design := range largeDesigns {
		b.Run(design.name, func(b *testing.B) {
			for b.Loop() {
				if d := mustParse(b, bankOf(design.steps), "channels=256", "arithmetic.coefficient_bits=16"); len(d.Steps) != design.count {
					b.Fatalf("got %d steps", len(d.Steps))
				}
			}
		})
	}
}

func TestLongLadder(t *testing.T) {
	d := mustParse(t, bankOf(largeDesigns[0].steps), "channels=256")
	if got := fmt.Sprint(len(d.Steps), d.Steps[len(d.Steps)-1]); got != "200000 lift(63, 64, 13/64)" {
		t.Errorf("got %s", got)
	}
}
