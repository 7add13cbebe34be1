package linearphase

import "math"

// Estimate is a core's size and speed on an iCE40 HX8K, for 8-bit samples and
// without backpressure.
type Estimate struct{ Cells, PeriodNS float64 }

// The weights of an outline's terms, fitted to placements by TestEstimatesMatchPlacements.
var (
	cellWeights   = [3]float64{0.962, 0.948, 1.55}
	periodWeights = [3]float64{2.4, 0.131, 0.000298}
)

func (o outline) cellTerms() [3]float64 {
	return [3]float64{float64(o.registers), float64(o.adders), float64(o.spare)}
}

// periodTerms has the registers since a larger core has longer wires.
func (o outline) periodTerms() [3]float64 {
	return [3]float64{1, float64(o.chain), float64(o.registers)}
}

func (o outline) estimate() Estimate {
	cells, period := o.cellTerms(), o.periodTerms()
	return Estimate{dot(cells[:], cellWeights[:]), dot(period[:], periodWeights[:])}
}

// size fills in the noise of the bank last flattened, and its area over the sides asked for.
func (e *evaluator) size(f *figures) {
	analysis := e.sketch.analysis(e.flat, !e.SynthesisOnly).estimate()
	area := float64(analysis.Cells * analysis.PeriodNS)
	if e.pricesSynthesis() {
		synthesis := e.sketch.synthesis(e.flat).estimate()
		area += float64(synthesis.Cells * synthesis.PeriodNS)
	}
	f.area, f.noise = math.Log(area), e.noise()
}

// outlines returns both cores of a bank.
func (e *evaluator) outlines(b *bank) [2]outline {
	e.flatten(b)
	return [2]outline{e.sketch.analysis(e.flat, true), e.sketch.synthesis(e.flat)}
}
