package formal

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
)

const patience = 5 * time.Minute

// load takes a design's name and settings; those without a dot are hardware's.
func load(t *testing.T, design string, side ir.Side) *subject {
	t.Helper()
	testkit.Require(t, eda.Yosys, abc, eda.GHDL)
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
		"legall53 frame.boundary=symmetric",
		"cdf97 frame.boundary=symmetric user_bits=1 reset=async_low",
		"haar frame.boundary=symmetric backpressure=false",
		"haar image.width=2 image.height=2",
		"fft var.points=8 input.bits=4 tlast=true",
	}
	if testkit.Long() {
		cases = append(cases, "liftlt2 samples_per_clock=1", "legall53 samples_per_clock=1/8 streams=2")
		cases = append(cases, "liftlt frame.boundary=symmetric", "legall53 tree.levels=2", "mdct var.channels=8 input.complex=true user_bits=2", "haar tree.levels=2 tree.split=all")
		for _, name := range designs.Names() {
			if !slices.Contains([]string{"vc2", "jpegxs", "ccsds122", "jpeg_dct"}, name) { // their proofs are bounded
				cases = append(cases, name)
			}
		}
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
					if r.Bound != 0 || r.Gap != "" {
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
	const frames = "legall53 frame.boundary=symmetric user_bits=1"
	const tiny, levels = "haar image.width=2 image.height=2", "legall53 image.width=5 image.height=3 tree.levels=2"
	for _, c := range []struct{ name, design, language, pattern, with, want string }{
		{"flipped operator", plain, "vhdl", `\) - `, `) + `, `differ at lane\w+, bit \d`},
		{"wrong output", plain, "vhdl", `m_axis_tvalid <= `, `m_axis_tvalid <= not `, `differ at m_axis_tvalid`},
		{"reset value", rich, "vhdl", `empty <= '1'`, `empty <= '0'`, `differ at in_beat_skid\.empty`},
		{"clock edge", plain, "vhdl", `rising_edge`, `falling_edge`, `FAIL .* is not stored on the rising edge`},
		{"RAM enable", rich, "vhdl", `if write_enable = '1' then`, `if true then`, `differ at delays_state\w*\.words, bit \d`},
		{"RAM address", rich, "vhdl", `<= words\(to_integer\(to_01\(unsigned'\(0 => `, `<= words(to_integer(to_01(unsigned'(0 => not `, `differ at lane`},
		{"dropped beat", plain, "verilog", `, offered\}`, `, s_axis_tvalid}`, `a beat is lost`},
		{"dropped on one word", "haar backpressure=false tlast=true", "verilog", `, s_axis_tvalid\}`, `, s_axis_tvalid & ~&s_axis_tdata}`, `a beat is lost`},
		{"repeated beat", plain, "verilog", `, offered\}`, `, offered | valid[0] & ~valid[1]}`, `a beat is repeated`},
		{"never ready", plain, "verilog", `s_axis_tready = in_beat_ready`, `s_axis_tready = 1'b0`, `a beat is`},
		{"data moves in a stall", plain, "verilog", `if \(advance\)( begin\s+lane\w+ +<= [^;]*;[^;]*;[^;]*;\s+end\s+end\s+// == Outputs)`, `if (1'b1)$2`, `m_axis_tdata changes during a stall`},
		{"valid falls in a stall", plain, "verilog", `if \(advance\)( begin\s+valid)`, `if (1'b1)$2`, `m_axis_tvalid falls during a stall`},
		{"valid survives reset", plain, "verilog", `valid <= \d+'\w+;`, `valid <= valid;`, `m_axis_tvalid is high after reset`},
		{"tag skips the skid buffer", plain, "verilog", `<= user_next;`, `<= {s_axis_tuser[1], user_next[0]};`, `order is not kept: m_axis_tuser`},
		{"ready in reset", plain, "verilog", `s_axis_tready = [^;]*`, `s_axis_tready = in_beat_ready`, `s_axis_tready is high in reset`},
		{"frame is never flushed", frames, "verilog", `flushing <= taken & last_next`, `flushing <= 1'b0`, `a beat is lost`},
		{"frame gains a block", frames, "verilog", `keep +<= kept`, `keep <= 1'b1`, `a beat is repeated|order is not kept`},
		{"frame's tag is early", frames, "verilog", `user +<= user_waiting`, `user <= user_next`, `order is not kept: m_axis_tuser`},
		{"frame's end is early", frames, "verilog", `ended = flushing`, `ended = last_next`, `order is not kept: m_axis_tlast|a beat is`},
		{"picture's line buffer", levels, "vhdl", `write_data => sample`, `write_data => pixel`, `differ at l0_line\d_\w+\.word`},
		{"picture's tag", levels, "verilog", `(level_tag_t1 +<= [^;]*3'b)100`, `${2}101`, `m_axis_tid`},
		{"picture's odd column", levels, "verilog", `ends_highpass_t1 +<=\s+\([^;]*`, `ends_highpass_t1 <= l0_run_flushing`, `m_axis_tlast does not mark`},
		{"picture's marks slip", levels, "verilog", `opens_t5 +<= opens_t3`, `opens_t5 <= opens_t1`, `marks change on their way`},
		{"picture's queue", levels, "verilog", `word2 +<= empty\[3\]`, `word2 <= empty[4]`, `for the marks of a frame|m_axis_t(id|last|user)`},
		{"picture's start", levels, "verilog", `coefficient_first +<= [^;]*`, `coefficient_first <= 1'b1`, `m_axis_tuser does not mark`},
		{"picture's data moves in a stall", levels, "verilog", `m_axis_tdata = out_data`, `m_axis_tdata = out_data_next`, `m_axis_tdata changes during a stall`},
		{"picture loses its pixels", tiny, "verilog", `offered_2 +<= taken`, `offered_2 <= 1'b0`, `a beat is lost`},
		{"picture is stuck", "legall53 image.width=4 image.height=4", "verilog", `l0_run_flushing +<= ~`, `l0_run_flushing <= 1'b0 & ~`, `a beat is lost|does not mark`},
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

// The sizes have odd lines, padding, and levels with one sample or no coefficient.
func TestPicturesAreProvedOrSaidNotToBe(t *testing.T) {
	type picture struct {
		design                string
		width, height, levels int
		framed                bool
	}
	cases := []picture{
		{"legall53", 5, 3, 2, true},
		{"haar reset=async", 1, 3, 3, true},
		{"tran4x8 reset=sync_low", 5, 4, 1, true},
		{"haar samples_per_clock=2 image.resizable=true", 4, 4, 1, false},
		{"haar backpressure=false", 128, 64, 1, false},
	}
	if testkit.Long() {
		cases = append(cases, picture{"cdf97", 13, 10, 3, true}, picture{"bindct8", 9, 8, 1, true}, picture{"liftlt2", 128, 8, 1, true})
	}
	for _, c := range cases {
		design := fmt.Sprintf("%s image.width=%d image.height=%d tree.levels=%d", c.design, c.width, c.height, c.levels)
		for _, side := range []ir.Side{ir.Analysis, ir.Synthesis} {
			t.Run(design+" "+string(side), func(t *testing.T) {
				t.Parallel()
				results, err := load(t, design, side).prove(t.Context(), patience, io.Discard)
				if err != nil || len(results) != 4 {
					t.Fatalf("got %v, %v", results, err)
				}
				for i, proved := range []bool{true, true, c.framed, false} {
					if want := map[bool]string{true: "PROVED", false: "NOT COVERED"}[proved]; !strings.HasPrefix(results[i].String(), want) {
						t.Errorf("got %v, want %s", results[i], want)
					}
				}
			})
		}
	}
}

func testBench(t *testing.T, s *subject) (*prover, *bench) {
	t.Helper()
	p := newProver(t.TempDir(), patience, io.Discard)
	m, err := s.read(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	return p, newBench(s.core, m, fromReset, nil)
}

// A pipeline is shown to be a delay line, in place of the counting rules. Here
// each prover checks those rules on one, and finds the fault in a broken one.
func TestEveryProverDecidesTheCountingRules(t *testing.T) {
	t.Parallel()
	good, bad := load(t, "haar tlast=true", ir.Analysis), load(t, "haar tlast=true", ir.Analysis)
	bad.verilog = mutate(t, bad.verilog, `, offered\}`, `, s_axis_tvalid}`)
	p, b := testBench(t, good)
	_, faulty := testBench(t, bad)
	l := good.limits()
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

func TestAFrameCoreKeepsTheCountingRules(t *testing.T) {
	t.Parallel()
	s := load(t, "legall53 frame.boundary=symmetric user_bits=1", ir.Synthesis)
	p, b := testBench(t, s)
	if bound, err := p.counts(t.Context(), b, s.limits()); bound != 0 || err != nil {
		t.Errorf("got %d, %v", bound, err)
	}
}

// Simplifying leaves these rules constant, and with no latch.
func TestEveryProverDecidesAConstantRule(t *testing.T) {
	t.Parallel()
	p, b := testBench(t, load(t, "haar", ir.Analysis))
	for _, a := range p.provers()[:3] {
		if got, err := p.solve(t.Context(), b.problem(rule{"never", low}), patience, a.script); err != nil || !got.proved {
			t.Errorf("%s: got %+v, %v for a rule that holds", a.script, got, err)
		}
	}
	_, err := p.always(t.Context(), b.problem(rule{"never", low}, rule{"always", high}), 1, p.attempts(1))
	if !errors.As(err, new(violation)) || !strings.HasPrefix(err.Error(), "always") {
		t.Errorf("got %v for a rule that is broken", err)
	}
}

func TestGivingUpIsNoTimeOut(t *testing.T) {
	t.Parallel()
	s := load(t, "haar", ir.Analysis)
	p, b := testBench(t, s)
	_, err := p.always(t.Context(), b.problem(b.countingRules(s.limits())[0]...), 30, []attempt{p.bounded(2)})
	if err == nil || errors.Is(err, errTimeLimit) || !strings.Contains(err.Error(), "gave up") {
		t.Errorf("got %v", err)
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
	q := b.problem(b.countingRules(s.limits())[0]...)
	got, err := p.solve(t.Context(), q, patience, "reach -v -F 4")
	if err != nil || got.proved || got.clocks < 1 || got.clocks > 4 {
		t.Errorf("four steps of reach gave %+v, %v", got, err)
	}
	if got := (Result{"m", "all is well", 24, ""}).String(); !strings.HasPrefix(got, "BOUNDED") || !strings.Contains(got, "24 clocks") {
		t.Error(got)
	}
}
