package measure

import (
	"cmp"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
)

// These are the formulas of a channeliser. A plain DFT is one whose prototype is a block of equal taps.

func (m *Modulated) parts() int {
	if m.complex {
		return 2
	}
	return 1
}

// place returns a sample's place in the transform, at a phase.
func (m *Modulated) place(n, phase int) int { return ((n+phase)%m.Channels + m.Channels) % m.Channels }

// bin returns the channel at a place in a block of complex subbands.
func (m *Modulated) bin(place int, bins []int) int {
	if bins != nil {
		return bins[place]
	}
	return place
}

// dfts finds Σ h[n]·x[t−n]·exp(−2πi·k(t−n−s)/M) for each block's last sample t.
func (m *Modulated) dfts(x []float64) (y []float64) {
	transform, z := fourier.NewCmplxFFT(m.Channels), make([]complex128, m.Channels)
	hop, parts := cmp.Or(m.Hop, m.Channels), m.parts()
	for t := hop - 1; t < len(x)/parts; t += hop {
		clear(z)
		for n, tap := range m.Prototype[:min(len(m.Prototype), t+1)] {
			re, im := x[parts*(t-n)], 0.0
			if m.complex {
				im = x[2*(t-n)+1]
			}
			z[m.place(t-n, -m.Phase)] += complex(float64(tap*re), float64(tap*im))
		}
		transform.Coefficients(z, z)
		if !m.complex {
			y = append(y, real(z[0]))
			for _, bin := range z[1 : len(z)/2] {
				y = append(y, real(bin), imag(bin))
			}
			y = append(y, real(z[len(z)/2]))
			continue
		}
		for place := range z {
			bin := z[m.bin(place, m.Bins)]
			y = append(y, real(bin), imag(bin))
		}
	}
	return y
}

// Synthesise returns Σ y_k[m]·f[n−mD]·exp(2πi·k(n+s)/M) for whole blocks of a channeliser's subbands.
func (m *Modulated) Synthesise(y []float64) []float64 {
	transform, z := fourier.NewCmplxFFT(m.Channels), make([]complex128, m.Channels)
	side, parts := m.Synthesis, m.parts()
	samples := len(y) / (parts * m.Channels) * m.Hop
	x := make([]float64, parts*samples)
	for start := 0; start < samples; start, y = start+m.Hop, y[parts*m.Channels:] {
		if m.complex {
			for place := range z {
				z[m.bin(place, side.Bins)] = complex(y[2*place], y[2*place+1])
			}
		} else {
			z[0], z[len(z)/2] = complex(y[0], 0), complex(y[len(z)-1], 0)
			for k := 1; k < len(z)/2; k++ {
				z[k] = complex(y[2*k-1], y[2*k])
				z[len(z)-k] = cmplx.Conj(z[k])
			}
		}
		transform.Sequence(z, z)
		for n, tap := range side.Prototype[:min(len(side.Prototype), samples-start)] {
			sum := z[m.place(start+n, side.Phase)]
			if x[parts*(start+n)] += float64(tap * real(sum)); m.complex {
				x[2*(start+n)+1] += float64(tap * imag(sum))
			}
		}
	}
	return x
}
