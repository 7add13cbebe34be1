package frame

import (
	"math"

	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/ir"
)

// cutSubbands narrows each subband to the output block, and gives both sides their Bands.
func (pl *planner) cutSubbands() {
	cut, p := pl.Cut, pl.picture
	limit := ir.Op{Kind: ir.Saturate, Lanes: []int{0}, Limit: ir.Format{Bits: cut.Bits, Signed: true}, Source: "output.bits"}
	if cut.Wrap {
		limit.Kind = ir.Wrap
	}
	made := map[[2]ir.Format][2]*ir.Graph{}
	for i, band := range p.Subbands {
		whole := ir.Format{Bits: pl.levels[band.Level].last().Analysis.Outputs()[0].Bits, Signed: true, FractionBits: band.FractionBits}
		narrow := ir.Format{Bits: cut.Bits, Signed: true, FractionBits: cut.FractionBits}
		if !cut.Fixed {
			narrow.FractionBits = min(band.FractionBits, cut.Bits-pl.integerBits(band))
		}
		key, dropped := [2]ir.Format{whole, narrow}, whole.FractionBits-narrow.FractionBits
		if _, known := made[key]; !known {
			restored := ir.Format{Bits: bounds.OfFormat(narrow).Shift(max(dropped, 0)).SignedBits(), Signed: true, FractionBits: whole.FractionBits}
			made[key] = [2]*ir.Graph{
				{Inputs: []ir.Format{whole}, Ops: append(rescale(-dropped, cut.Rounding), limit), Outputs: []ir.Format{narrow}},
				{Inputs: []ir.Format{narrow}, Ops: rescale(dropped, ir.HalfUp), Outputs: []ir.Format{restored}},
			}
		}
		pl.analysis.Bands, pl.synthesis.Bands = append(pl.analysis.Bands, made[key][0]), append(pl.synthesis.Bands, made[key][1])
		p.Subbands[i].FractionBits = narrow.FractionBits
	}
	p.Bits = cut.Bits
}

func rescale(bits int, rounding ir.Rounding) []ir.Op {
	if bits == 0 {
		return nil
	}
	return []ir.Op{{Kind: ir.Scale, Lanes: []int{0}, Factor: exact.Pow2(bits), Rounding: rounding, Source: "output.bits"}}
}

// integerBits returns the bits above the binary point that hold a subband's linear worst
// case, away from the boundary. So the point does not depend on the picture's size.
func (pl *planner) integerBits(band ir.Subband) int {
	var positive, negative float64 = 1, 0 // the sums of the taps of each sign
	for axis, channel := range []int{band.Vertical, band.Horizontal} {
		levels := band.Level + 1
		if ir.Axis(axis) == ir.Columns && band.Level >= pl.Levels {
			levels = pl.Levels
		}
		up, down := signedSums(cascade(pl.LadderAlong(ir.Axis(axis)), levels, channel))
		positive, negative = float64(positive*up)+float64(negative*down), float64(positive*down)+float64(negative*up)
	}
	step := math.Ldexp(1, -pl.samples.FractionBits)
	lo, hi := step*float64(pl.reach.Lo.Int64()), step*float64(pl.reach.Hi.Int64())
	highest, lowest := float64(positive*hi)-float64(negative*lo), float64(positive*lo)-float64(negative*hi)
	_, above := math.Frexp(highest)
	_, below := math.Frexp(math.Nextafter(-lowest, 0))
	return max(above, below) + 1
}

func signedSums(taps []float64) (positive, negative float64) {
	for _, tap := range taps {
		positive, negative = positive+max(tap, 0), negative-min(tap, 0)
	}
	return positive, negative
}
