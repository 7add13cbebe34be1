package linearphase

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

// area is cells times period of the bank last flattened, summed over the sides asked for.
func (e *evaluator) area() (area float64) {
	analysis := e.sketch.analysis(e.flat, !e.SynthesisOnly).estimate()
	if area = float64(analysis.Cells * analysis.PeriodNS); e.pricesSynthesis() {
		synthesis := e.sketch.synthesis(e.flat).estimate()
		area += float64(synthesis.Cells * synthesis.PeriodNS)
	}
	return area
}

// outlines returns both cores of a bank.
func (e *evaluator) outlines(b *bank) [2]outline {
	e.flatten(b)
	return [2]outline{e.sketch.analysis(e.flat, true), e.sketch.synthesis(e.flat)}
}
