package bundle

import (
	"bytes"
	"context"
	_ "embed"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"text/template"

	"github.com/fbhdl/fbhdl/emit/c"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/model/bounds"
	"github.com/fbhdl/fbhdl/internal/model/stimulus"
	"github.com/fbhdl/fbhdl/internal/output/stream"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/verilator"
)

// modelBlocks is about how many blocks of each kind the model's vectors hold, and
// chainCodes how many codes if a block is very long.
const modelBlocks, chainCodes = 64, 4096

//go:embed model.mk.tmpl
var modelRulesText string

var modelRules = template.Must(template.New("model").Parse(modelRulesText))

// AddModel adds the C model, its vectors and its targets in the Makefile; and,
// if the bundle has Verilog, the scoreboards. Frames and pictures get no
// vectors.
func (b *Bundle) AddModel(ctx context.Context, bank *ir.Bank, seed uint64) error {
	files, err := c.Files(bank)
	if err != nil {
		return err
	}
	maps.Copy(b.Files, files)
	hasVerilog := b.has(".v")
	if hasVerilog {
		if files, err = c.Scoreboard(bank, b.Analysis, b.Synthesis); err != nil {
			return err
		}
		maps.Copy(b.Files, files)
	}
	if bank.Frames == nil {
		if err := b.addModelVectors(ctx, bank, seed); err != nil {
			return err
		}
	}
	return addRules(b, modelRules, struct {
		Name, VerilatorFlags       string
		Verilog, Frames, Synthesis bool
	}{bank.Name, strings.Join(verilator.Flags(), " "), hasVerilog, bank.Frames != nil, b.Synthesis != nil})
}

// addRules appends to the Makefile, or starts one.
func addRules[T any](b *Bundle, rules *template.Template, data T) error {
	text := bytes.NewBuffer(b.Files[makefileName])
	if text.Len() == 0 {
		text.WriteString(generatedMark + "\n")
	}
	err := rules.Execute(text, data)
	b.Files[makefileName] = text.Bytes()
	return err
}

// addModelVectors adds a stimulus, what fbhdl sim prints for it, and what
// fbhdl sim --inverse prints for that.
func (b *Bundle) addModelVectors(ctx context.Context, bank *ir.Bank, seed uint64) error {
	forward, inverse := bank.Sides()
	text, err := samples.EncodeCSV(samples.InputOf(bank, forward), ModelStimulus(bank.Graph(forward), seed))
	if err != nil {
		return err
	}
	b.Files[bank.Name+"_model_in.csv"] = text
	for i, side := range []ir.Side{forward, inverse}[:len(bank.Present())] {
		if text, err = stream.RunCSV(ctx, bank, side, text, 0); err != nil {
			return err
		}
		b.Files[bank.Name+[]string{"_model_out.csv", "_model_back.csv"}[i]] = text
	}
	return nil
}

// ModelStimulus returns blocks that drive a graph's nodes to their bounds, then
// random codes, and then small ones, which meet the ties of every rounding.
func ModelStimulus(g *ir.Graph, seed uint64) []*big.Int {
	blocks := modelBlocks
	if g.Stages != nil {
		blocks = min(blocks, ir.Blocks(chainCodes, g.Channels())+g.Memory())
	}
	codes, random := slices.Concat(bounds.Patterns(g, blocks)...), rand.NewPCG(seed, 0)
	for block := range 2 * blocks {
		for _, f := range g.Inputs {
			if block >= blocks {
				f.Bits = min(f.Bits, 4)
			}
			code := new(big.Int)
			for bits := f.Bits; bits > 0; bits -= 32 { // 32 at a time, as the released vectors were drawn
				code.Lsh(code, uint(min(bits, 32))).Add(code, stimulus.Bits(random, min(bits, 32)))
			}
			codes = append(codes, code.Add(code, f.Min()))
		}
	}
	return codes
}
