package crosscheck

import "testing"

// Each engine, and the C model, halves a butterfly in its own way.
func TestUnbiasedRounding(t *testing.T) {
	t.Parallel()
	const unbiased = "arithmetic.rounding=unbiased"
	source := catalogued(t, "lapped4_fine")
	checkModel(t, loadModel(t, source, unbiased))
	for _, setting := range []string{"hardware.target=ice40", "hardware.samples_per_clock=1", "hardware.samples_per_clock=1/64"} {
		bank, b := build(t, source, unbiased, setting)
		lint(t, bank, b)
		verify(t, b, quickSimulators...)
	}
}
