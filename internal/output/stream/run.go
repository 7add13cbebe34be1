// Package stream runs files of samples through the golden model, a batch at a time.
package stream

import (
	"bytes"
	"context"
	"io"
	"math/big"

	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/files/text"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

const batchCodes = 4096

// Run streams each signal of r through a graph into w. It pads the last block
// with zeros, and adds the zero blocks that flush the graph.
func Run(ctx context.Context, g *ir.Graph, r *samples.Reader, w *samples.Writer) error {
	streams := r.Layout.Signals()
	round := g.Channels() * streams // a block of every signal
	batch := make([]samples.Code, max(batchCodes/round, 1)*round)
	blocks := len(batch) / g.Channels()
	p := pump{
		model: sim.NewStages(ir.Streams(g, streams)), w: w, results: make([]samples.Code, blocks*len(g.Outputs)), small: make([]int64, len(batch)),
		from: places(r.Layout, blocks, len(g.Inputs)), to: places(w.Layout, blocks, len(g.Outputs)),
	}
	for n := len(batch); n == len(batch); {
		var err error
		if n, err = fill(r, batch); err != nil {
			return err
		}
		if err := p.feed(ctx, batch[:(n+round-1)/round*round]); err != nil {
			return err
		}
	}
	silence := make([]samples.Code, round)
	for range g.Memory() {
		if err := p.feed(ctx, silence); err != nil {
			return err
		}
	}
	return nil
}

// places returns where the codes of some blocks lie in a file. The model takes a block of each signal in turn.
func places(l samples.Layout, blocks, codes int) (at []int) {
	for block := range blocks {
		for lane := range codes {
			at = append(at, l.At(block%l.Signals(), block/l.Signals()*codes+lane))
		}
	}
	return at
}

// RunFrames takes each signal of r through a program as one frame.
func RunFrames(p *ir.Program, r *samples.Reader, w *samples.Writer) error {
	signals, err := r.ReadSignals()
	if err != nil {
		return err
	}
	model := sim.NewStages(p)
	for i, signal := range signals {
		outputs, err := model.Run(signal)
		if err != nil {
			return err
		}
		signals[i] = outputs[0]
	}
	return w.WriteSignals(signals)
}

// RunCSV is Run from the text of one signal to text, without the first skip codes.
func RunCSV(ctx context.Context, bank *ir.Bank, side ir.Side, input []byte, skip int) ([]byte, error) {
	layout := samples.InputOf(bank, side)
	layout.Streams = 1
	r, err := samples.Open("input", bytes.NewReader(input), layout, samples.ReadOptions{Format: samples.CSV, Decimal: text.Point, Notes: io.Discard})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var text bytes.Buffer
	err = samples.Write(&text, samples.OutputOf(bank, side, 1), samples.WriteOptions{Format: samples.CSV, Skip: skip}, func(w *samples.Writer) error {
		return Run(ctx, bank.Graph(side), r, w)
	})
	return text.Bytes(), err
}

// fill reads until codes is full or the stream ends, and zeroes the rest.
func fill(r *samples.Reader, codes []samples.Code) (n int, err error) {
	for n = range codes {
		if codes[n], err = r.Read(); err == io.EOF {
			clear(codes[n:])
			return n, nil
		} else if err != nil {
			return n, err
		}
	}
	return len(codes), nil
}

// pump takes batches through the model.
type pump struct {
	model    *sim.Stages
	from, to []int // where each of the model's codes lies in a batch, going in and coming out
	w        *samples.Writer
	results  []samples.Code
	small    []int64
}

func (p *pump) feed(ctx context.Context, codes []samples.Code) error {
	if err := ctx.Err(); err != nil || len(codes) == 0 {
		return err
	}
	run := p.runBig
	if p.model.FitsInt64() {
		run = p.runSmall
	}
	if err := run(codes); err != nil {
		return err
	}
	for _, code := range p.results[:len(codes)*len(p.to)/len(p.from)] {
		if err := p.w.Write(code); err != nil {
			return err
		}
	}
	return nil
}

func (p *pump) runSmall(codes []samples.Code) error {
	inputs := p.small[:len(codes)]
	for i := range inputs {
		inputs[i] = codes[p.from[i]].Int64()
	}
	outputs, err := p.model.RunInt64(inputs)
	if err != nil {
		return err
	}
	for i, code := range outputs[0] {
		p.results[p.to[i]] = samples.SmallCode(code)
	}
	return nil
}

func (p *pump) runBig(codes []samples.Code) error {
	inputs := make([]*big.Int, len(codes))
	for i := range inputs {
		inputs[i] = codes[p.from[i]].Big()
	}
	outputs, err := p.model.Run(inputs)
	if err != nil {
		return err
	}
	for i, code := range outputs[0] {
		p.results[p.to[i]] = samples.CodeOf(code)
	}
	return nil
}
