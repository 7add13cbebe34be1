package formal

import (
	"errors"
	"io"
	"regexp"
	"testing"

	"github.com/fbhdl/fbhdl/ir"
)

// Each part of a chain's proof has a fault that it alone can find.
func TestFindsFaultsOfAChain(t *testing.T) {
	const fft, hop = "fft var.points=8 tlast=true", "pfb var.channels=8 var.hop=6 var.taps=1"
	for _, c := range []struct{ name, design, pattern, with, want string }{
		{"beat skips the skid buffer", fft, `in_valid_d1 +<= offered`, `in_valid_d1 <= s_axis_tvalid`, `a (beat|block) is`},
		{"butterfly keeps its second half", fft, `s3_emits = s3_fires \| s3_draining`, `s3_emits = s3_fires`, `in stage 3`},
		{"reordering never stops", fft, `s6_draining & ~s6_read_last`, `s6_draining`, `in stage 6`},
		{"segment ignores a stall", fft, `tick1 <= advance`, `tick1 <= 1'b1`, `out of step|a (beat|block) is`},
		{"queue overflows", fft, `room +<= ~out_level\[4\]`, `room <= 1'b1`, `a (beat|block) is`},
		{"stall never ends", fft, `room +<= ~out_level\[4\]`, `room <= room & ~out_level[4]`, `none is offered`},
		{"sideband skips the skid buffer", fft, `\.in_data\(last_next\)`, `.in_data(s_axis_tlast)`, `the way into the sidebands' queue`},
		{"sideband leaves early", fft, `m_axis_tready & out_beat_last`, `m_axis_tready`, `does not move with the blocks`},
		{"sidebands' queue overflows", fft, `(module fft_analysis_fifo_16x1 .*?\.write_address\()write_at`, `${2}write_at & 4'd3`, `the sidebands' queue changes`},
		{"blocks are not spaced", hop, `block_starts & ~block_due`, `1'b0`, `faster than they can leave`},
		{"buffer is never read", hop, `s\d+_reading = \|(s\d+_halves_full)`, `s9_reading = &$2`, `in stage 9`},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			side := map[string]ir.Side{fft: ir.Analysis, hop: ir.Synthesis}[c.design]
			s, p := load(t, c.design, side), newProver(t.TempDir(), patience, io.Discard)
			s.verilog = mutate(t, s.verilog, c.pattern, c.with)
			m, err := s.read(t.Context(), p)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := p.flow(t.Context(), s, m); !errors.As(err, new(violation)) || !regexp.MustCompile(c.want).MatchString(err.Error()) {
				t.Errorf("got %v, want %s", err, c.want)
			}
		})
	}
}
