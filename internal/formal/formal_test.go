package formal

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/eda"
	"github.com/fbhdl/fbhdl/internal/eda/edatest"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

const patience = 5 * time.Minute

// load takes a design's name and settings; those without a dot are hardware's.
func load(t *testing.T, design string, side ir.Side) *subject {
	t.Helper()
	edatest.Require(t, eda.Yosys, abc, eda.GHDL)
	words := strings.Fields(design)
	for i := 1; i < len(words); i++ {
		if !strings.Contains(words[i], ".") {
			words[i] = "hardware." + words[i]
		}
	}
	source, _ := designs.Source(words[0])
	bank, err := lower.Load(words[0]+".hcl", source, words[1:])
	if err != nil {
		t.Fatal(err)
	}
	s, err := newSubject(bank, side)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestProvesCores(t *testing.T) {
	cases := []string{
		"haar",
		"bindct8 tlast=true",
		"legall53 reset=async_low streams=3 tlast=true",
		"legall53 reset=async backpressure=false user_bits=3 target=ice40",
		"legall53 reset=sync_low samples_per_clock=6 adders_per_stage=0 tlast=true",
		"db4 multipliers=dsp adders_per_stage=2 tlast=true",
		"legall53 input.bits=40 output.bits=36 tlast=true",
		"legall53 samples_per_clock=1 tlast=true",
		"haar samples_per_clock=1/8 backpressure=false tlast=true",
	}
	if edatest.Long() {
		cases = append(cases, "liftlt2 samples_per_clock=1", "legall53 samples_per_clock=1/8 streams=2")
		cases = append(cases, designs.Names()...)
	}
	for _, design := range cases {
		for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
			t.Run(design+" "+string(side), func(t *testing.T) {
				t.Parallel()
				results, err := load(t, design, side).prove(t.Context(), patience, io.Discard)
				if err != nil || len(results) < 3 {
					t.Fatalf("got %v, %v", results, err)
				}
				for _, r := range results {
					if r.Bound != 0 {
						t.Error(r)
					}
				}
			})
		}
	}
}

// mutate replaces the first match of a pattern.
func mutate(t *testing.T, text []byte, pattern, with string) []byte {
	t.Helper()
	re := regexp.MustCompile(`(?s)^(.*?)` + pattern)
	if !re.Match(text) {
		t.Fatalf("no %s in\n%s", pattern, text)
	}
	return re.ReplaceAll(text, []byte("${1}"+with))
}

func TestFindsFaults(t *testing.T) {
	const plain, rich = "haar user_bits=2", "legall53 streams=2 reset=async tlast=true"
	for _, c := range []struct{ name, design, language, pattern, with, want string }{
		{"flipped operator", plain, "vhdl", `\) - `, `) + `, `differ at lane\w+, bit \d`},
		{"wrong output", plain, "vhdl", `m_axis_tvalid <= `, `m_axis_tvalid <= not `, `differ at m_axis_tvalid`},
		{"reset value", rich, "vhdl", `skid_empty <= '1'`, `skid_empty <= '0'`, `differ at s_axis_tready`},
		{"clock edge", plain, "vhdl", `rising_edge`, `falling_edge`, `FAIL .* is not stored on the rising edge`},
		{"RAM enable", rich, "vhdl", ` and valid\(\d\) = '1' then(\s+delays\()`, ` then$2`, `differ at delays, bit \d`},
		{"RAM address", rich, "vhdl", `<= delays\(to_integer\(unsigned'\(0 => `, `<= delays(to_integer(unsigned'(0 => not `, `differ at lane`},
		{"dropped beat", plain, "verilog", `, offered\}`, `, s_axis_tvalid}`, `a beat is lost`},
		{"dropped on one word", "haar backpressure=false tlast=true", "verilog", `, s_axis_tvalid\}`, `, s_axis_tvalid & ~&s_axis_tdata}`, `a beat is lost`},
		{"repeated beat", plain, "verilog", `, offered\}`, `, offered | valid[0] & ~valid[1]}`, `a beat is repeated`},
		{"never ready", plain, "verilog", `s_axis_tready = skid_empty`, `s_axis_tready = 1'b0`, `a beat is`},
		{"data moves in a stall", plain, "verilog", `if \(advance\)( begin\s+lane\w+ +<= [^;]*;[^;]*;[^;]*;\s+end\s+end\s+// == Outputs)`, `if (1'b1)$2`, `m_axis_tdata changes during a stall`},
		{"valid falls in a stall", plain, "verilog", `if \(advance\)( begin\s+valid)`, `if (1'b1)$2`, `m_axis_tvalid falls during a stall`},
		{"valid survives reset", plain, "verilog", `valid <= \d+'\w+;`, `valid <= valid;`, `m_axis_tvalid is high after reset`},
		{"tag skips the skid buffer", plain, "verilog", `<= user_next;`, `<= {s_axis_tuser[1], user_next[0]};`, `order is not kept: m_axis_tuser`},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			s := load(t, c.design, ir.Analysis)
			text := map[string]*[]byte{"vhdl": &s.vhdl, "verilog": &s.verilog}[c.language]
			*text = mutate(t, *text, c.pattern, c.with)
			_, err := s.prove(t.Context(), patience, io.Discard)
			if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}

func testBench(t *testing.T, s *subject) (*prover, *bench) {
	t.Helper()
	p := &prover{t.TempDir(), patience, io.Discard, map[string]string{}}
	m, err := s.read(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return p, newBench(s.core, m, true)
}

// A pipeline is shown to be a delay line, in place of the counting rules. Here
// each prover checks those rules on one, and finds the fault in a broken one.
func TestEveryProverDecidesTheCountingRules(t *testing.T) {
	t.Parallel()
	good, bad := load(t, "haar tlast=true", ir.Analysis), load(t, "haar tlast=true", ir.Analysis)
	bad.verilog = mutate(t, bad.verilog, `, offered\}`, `, s_axis_tvalid}`)
	p, b := testBench(t, good)
	_, faulty := testBench(t, bad)
	l := b.limits(good.channels)
	for _, a := range p.attempts(30) {
		for _, rules := range b.countingRules(l) {
			got, err := p.solve(t.Context(), b.problem(rules...), patience, a.script)
			want := verdict{proved: true}
			if strings.HasPrefix(a.script, "bmc") {
				want = verdict{clocks: 30}
			}
			if err != nil || got != want {
				t.Errorf("%s: got %+v, %v; want %+v", a.script, got, err, want)
			}
		}
		got, err := p.solve(t.Context(), faulty.problem(faulty.countingRules(l)[0]...), patience, a.script)
		if err != nil || got.proved || !strings.Contains(got.broken, "lost") {
			t.Errorf("%s: got %+v, %v for a lost beat", a.script, got, err)
		}
	}
}

func TestRunningOutOfTimeIsNoPass(t *testing.T) {
	s := load(t, "haar", ir.Analysis)
	p, b := testBench(t, s)
	p.limit = time.Nanosecond
	for _, c := range s.claims(t.Context(), p, b.module) {
		if _, err := c.proof(); !errors.Is(err, errTimeLimit) {
			t.Errorf("%s: got %v", c.text, err)
		}
	}
	if err := p.equal(t.Context(), s.core.Netlist, b.module, b.module); !errors.Is(err, errTimeLimit) {
		t.Errorf("equal: got %v", err)
	}
}

func TestABoundedResultSaysSo(t *testing.T) {
	t.Parallel()
	s := load(t, "haar", ir.Analysis)
	p, b := testBench(t, s)
	q := b.problem(b.countingRules(b.limits(s.channels))[0]...)
	got, err := p.solve(t.Context(), q, patience, "reach -v -F 4")
	if err != nil || got.proved || got.clocks < 1 || got.clocks > 4 {
		t.Errorf("four steps of reach gave %+v, %v", got, err)
	}
	if got := (Result{"m", "all is well", 24}).String(); !strings.HasPrefix(got, "BOUNDED") || !strings.Contains(got, "24 clocks") {
		t.Error(got)
	}
}
