package samples

import (
	"context"
	"math/big"

	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/sim"
)

const batchCodes = 4096

// Run streams r through a graph into w. It pads the last block with zeros,
// adds the zero blocks that flush the graph, and flushes w.
func Run(ctx context.Context, g *ir.Graph, r Reader, w Writer) error {
	m := g.Channels()
	batch := zeros(max(batchCodes/m, 1) * m)
	run := runner(sim.New(g), len(batch))
	feed := func(codes []*big.Int) error {
		if err := ctx.Err(); err != nil || len(codes) == 0 {
			return err
		}
		results, err := run(codes)
		for i := 0; err == nil && i < len(results); i++ {
			err = w.Write(results[i])
		}
		return err
	}
	for n := len(batch); n == len(batch); {
		var err error
		if n, err = fill(r, batch); err != nil {
			return err
		}
		if err := feed(batch[:(n+m-1)/m*m]); err != nil {
			return err
		}
	}
	silence := zeros(m)
	for range g.Memory() {
		if err := feed(silence); err != nil {
			return err
		}
	}
	return w.Flush()
}

// runner returns the machine's quickest way to run up to size codes. Its
// results last until its next call.
func runner(machine *sim.Machine, size int) func([]*big.Int) ([]*big.Int, error) {
	if !machine.FitsInt64() {
		return machine.Run
	}
	src, dst, results := make([]int64, size), make([]int64, size), zeros(size)
	return func(codes []*big.Int) ([]*big.Int, error) {
		n := len(codes)
		for i, code := range codes {
			src[i] = code.Int64()
		}
		if err := machine.RunInt64(dst[:n], src[:n]); err != nil {
			return nil, err
		}
		for i, code := range dst[:n] {
			results[i].SetInt64(code)
		}
		return results[:n], nil
	}
}
