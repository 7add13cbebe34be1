package sim

import (
	"fmt"

	frames "github.com/fbhdl/fbhdl/internal/model/frame"
	"github.com/fbhdl/fbhdl/internal/model/plane"
	"github.com/fbhdl/fbhdl/ir"
)

// Plane is a rectangle of codes, row by row: its fields are Width, Height and
// Codes, an []int64.
type Plane = plane.Plane

// Picture runs both sides of a bank with an image block. It is safe for
// concurrent use.
type Picture struct {
	*ir.Picture
	bank *ir.Bank
}

// NewPicture returns the model of a bank with an image block.
func NewPicture(bank *ir.Bank) (*Picture, error) {
	if bank.Picture() == nil {
		return nil, fmt.Errorf("%s has no picture planned; load it with image.width and image.height set", bank.Name)
	}
	return &Picture{bank.Picture(), new(*bank)}, nil
}

// At returns the model of a resizable picture's frames of another size.
func (p *Picture) At(size ir.Size) (*Picture, error) {
	bank, err := frames.Resized(p.bank, size)
	if err != nil {
		return nil, err
	}
	return NewPicture(bank)
}

// Analyse returns the subbands of a picture of one component as tiles, the lowpass
// at the top left. Subbands says where each lies.
func (p *Picture) Analyse(pixels Plane) (Plane, error) { return only(p.AnalysePlanes([]Plane{pixels})) }

// Synthesise undoes Analyse. It takes any coefficients that fit their field.
func (p *Picture) Synthesise(tiles Plane) (Plane, error) {
	return only(p.SynthesisePlanes([]Plane{tiles}))
}

func only(planes []Plane, err error) (Plane, error) {
	if err != nil {
		return Plane{}, err
	}
	return planes[0], nil
}

// AnalysePlanes is Analyse for a plane of each component.
func (p *Picture) AnalysePlanes(planes []Plane) ([]Plane, error) {
	if err := p.check("pixels", planes, p.Size, p.Pixel); err != nil {
		return nil, err
	}
	bands, err := NewStages(p.bank.Program(ir.Analysis)).RunInt64(plane.Interleave(planes))
	if err != nil {
		return nil, err
	}
	tiles := make([]Plane, len(planes))
	for c := range tiles {
		tiles[c] = plane.New(p.Levels[0].Width, p.Levels[0].Height)
		for i, s := range p.Subbands {
			for y := range s.Height {
				copy(tiles[c].Codes[(s.Y+y)*tiles[c].Width+s.X:], bands[c*len(p.Subbands)+i][y*s.Width:][:s.Width])
			}
		}
	}
	return tiles, nil
}

// SynthesisePlanes undoes AnalysePlanes.
func (p *Picture) SynthesisePlanes(planes []Plane) ([]Plane, error) {
	if err := p.check("coefficients", planes, p.Levels[0], p.Coefficient()); err != nil {
		return nil, err
	}
	var bands [][]int64
	for _, tiles := range planes {
		for _, s := range p.Subbands {
			band := make([]int64, 0, s.Width*s.Height)
			for y := range s.Height {
				band = append(band, tiles.Codes[(s.Y+y)*tiles.Width+s.X:][:s.Width]...)
			}
			bands = append(bands, band)
		}
	}
	pixels, err := NewStages(p.bank.Program(ir.Synthesis)).RunInt64(bands...)
	if err != nil {
		return nil, err
	}
	return plane.Separate(pixels[0], p.Width, p.Height, len(planes)), nil
}

func (p *Picture) check(what string, planes []Plane, size ir.Size, f ir.Format) error {
	if len(planes) != p.Components {
		return fmt.Errorf("the %s have %d planes, but image.components is %d", what, len(planes), p.Components)
	}
	for c, codes := range planes {
		err := codes.Check(what, size.Width, size.Height, f)
		if err != nil && len(planes) > 1 {
			err = fmt.Errorf("plane %d: %w", c, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
