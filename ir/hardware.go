package ir

import (
	"fmt"
	"math/bits"
)

// Hardware is a design's hardware block. None of it changes a code.
type Hardware struct {
	Backpressure   bool
	AddersPerStage int // 0 registers only the ports
	Reset          Reset
	TLast          bool
	UserBits       int
	// Rate's zero value is a block a clock, or for a picture a pixel.
	Rate Rate
	// Streams is how many signals share the datapath; 0 means 1.
	Streams int
	// DSP writes constants as multiplications, for the tools to map.
	DSP    bool
	Target Target
	// CoarseFirst has a picture's synthesis core take one fixed order, and keep no queues.
	CoarseFirst bool
	// StatesSequence is set if the design chooses either order.
	StatesSequence bool
}

// IDBits returns the width of tid, which is 0 for one stream.
func (h Hardware) IDBits() int { return bits.Len(uint(max(h.Streams, 1) - 1)) }

// Rate is a beat of Samples codes at most every Clocks clocks. One of the two is 1.
type Rate struct{ Samples, Clocks int }

// For returns the rate of a bank, with the zero value filled in.
func (r Rate) For(channels int) Rate {
	if r == (Rate{}) {
		return Rate{channels, 1}
	}
	return r
}

// PerClock returns the samples a clock.
func (r Rate) PerClock() float64 { return float64(r.Samples) / float64(r.Clocks) }

// String returns the rate as hardware.samples_per_clock states it.
func (r Rate) String() string {
	if r.Clocks == 1 {
		return fmt.Sprint(r.Samples)
	}
	return fmt.Sprintf("%d/%d", r.Samples, r.Clocks)
}

// Target is the family of devices that a core is tuned for.
type Target string

// The targets. The zero value is Generic.
const (
	Generic Target = "generic"
	ICE40   Target = "ice40"
	ECP5    Target = "ecp5"
	Xilinx  Target = "xilinx"
	OSU018  Target = "osu018"
)

// Reset is a style of reset, spelled as in a design file.
type Reset string

// The styles of reset.
const (
	Sync     Reset = "sync"
	Async    Reset = "async"
	SyncLow  Reset = "sync_low"
	AsyncLow Reset = "async_low"
)

// ActiveLow reports whether a zero resets.
func (r Reset) ActiveLow() bool { return r == SyncLow || r == AsyncLow }

// Asynchronous reports whether the reset acts without a clock edge.
func (r Reset) Asynchronous() bool { return r == Async || r == AsyncLow }

// Port returns the name of the reset port.
func (r Reset) Port() string {
	if r.ActiveLow() {
		return "rst_n"
	}
	return "rst"
}
