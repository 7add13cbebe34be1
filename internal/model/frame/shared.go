package frame

import (
	"errors"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/flat"
	"github.com/fbhdl/fbhdl/internal/model/symbolic"
	"github.com/fbhdl/fbhdl/ir"
)

// ErrNotResizable is the answer to a bank whose ends need other hardware at other sizes.
var ErrNotResizable = errors.New("its boundary needs other steps at other sizes")

// shared returns one pair that is proven to give, at each of some lengths, the codes of
// that length's own pair. ok is false if there is none.
func (b *Builder) shared(spec Spec, lengths []int) (pair Pair, ok bool) {
	spec.Length = slices.Max(lengths)
	longest, err := b.bare(spec)
	if spec.resizable != nil {
		return longest, true
	}
	if err != nil || longest.way.aligned == nil || slices.Contains(lengths, 1) {
		return Pair{}, false
	}
	m := longest.Analysis.Takes
	if pair, ok = longest.way.pair(standIns(lengths, longest.way.settled()+1, m)); !ok {
		return Pair{}, false
	}
	if len(standIns(lengths, pair.horizon(), m)) == 1 {
		return pair, true
	}
	for _, spec.Length = range standIns(lengths, pair.horizon(), m) {
		own, err := b.bare(spec)
		if err != nil || !sameCodes(own.Analysis, pair.Analysis, spec.Length) || !sameCodes(own.Synthesis, pair.Synthesis, spec.Length) {
			return Pair{}, false
		}
	}
	return pair, true
}

// standIns returns the different frames of at most some blocks that stand for some lengths.
func standIns(lengths []int, blocks, channels int) (frames []int) {
	for _, length := range lengths {
		frames = append(frames, flat.StandIns(length, blocks, channels)...)
	}
	slices.Sort(frames)
	return slices.Compact(frames)
}

func sameCodes(a, b *ir.Kernel, length int) bool {
	algebra := symbolic.New()
	codes := algebra.Unknowns(length)
	first, err := run(flat.Frame(a, length), algebra, codes)
	if err != nil {
		return false
	}
	second, err := run(flat.Frame(b, length), algebra, codes)
	return err == nil && slices.EqualFunc(first, second, algebra.ProveEqual)
}

// A resizable is one pair for frames of many lengths, and those that stand for them all.
type resizable struct {
	Pair
	lengths []int
}

func (r *resizable) standIns() []int {
	if r == nil {
		return nil
	}
	return r.lengths
}

func (r *resizable) copy() Pair {
	there, back := r.Analysis, r.Synthesis
	return Pair{Analysis: newKernel(there.Graph, there.Takes, *there.Ends), Synthesis: newKernel(back.Graph, back.Takes, *back.Ends)}
}

// everyLength returns the pair for any multiple of a unit, but for a lone sample.
func (b *Builder) everyLength(spec Spec, unit int) (*resizable, error) {
	m := b.ladder.Channels()
	spec.Length = longFrame * m
	long, err := b.bare(spec)
	if err != nil {
		return nil, err
	}
	upTo := func(blocks int) (lengths []int) {
		for length := max(unit, 2); length <= blocks*m; length += unit {
			lengths = append(lengths, length)
		}
		return lengths
	}
	pair, ok := b.shared(spec, upTo(longFrame))
	if !ok {
		return nil, ErrNotResizable
	}
	return &resizable{pair, upTo(max(pair.horizon(), long.horizon()))}, nil
}

// longFrame is more blocks than any pair's horizon.
const longFrame = 1 << 10
