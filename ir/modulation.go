package ir

// Modulation is the formula that a bank's analysis follows, but for its roundings.
// With M channels and the newest sample x[t], a cosine bank's channel k is
//
//	Σ Prototype[n]·x[t−n]·cos(π·((2k+1)·2n + Phases[k])/(4M))
//
// and a Fourier transform's bin k is Prototype[0] times that of the plain DFT.
type Modulation struct {
	Prototype []float64
	// Phases is nil for a Fourier transform.
	Phases []int
	// Delay is a cosine bank's system delay, in samples.
	Delay int
	// Bins lists the bin at each place of a complex transform's block, unless they
	// are in order. A real one gives X0, Re X1, Im X1, …, X(M/2).
	Bins []int
	// A channeliser has a Hop, and follows the formulas of Filter and a DFT, with its Phase as
	// s. Its taps are as built, with TapFractionBits, and Synthesis is its other side, if it has one.
	Hop, Phase, TapFractionBits int
	Synthesis                   *Modulation
}
