package bounds

import (
	"math/big"
	"slices"

	"github.com/fbhdl/fbhdl/internal/model/flat"
	"github.com/fbhdl/fbhdl/ir"
)

// Cascade takes a frame of some length through kernels with ends, each on the first
// channel of the one before. It returns, for each kernel and channel, a gain that holds
// the linear response to the frame's own samples. That is far less than the product of
// the kernels' gains, whose worst cases no one signal has.
func Cascade(kernels []*ir.Kernel, length int) ([][]Gain, error) {
	g := &ir.Graph{Inputs: slices.Repeat([]ir.Format{probe}, length)}
	signal, outputs := make([]int, length), make([][]int, len(kernels))
	for i := range signal {
		signal[i] = i
	}
	for level, k := range kernels {
		f, first := flat.Frame(k, len(signal)), g.Channels()
		g.Inputs = append(g.Inputs, slices.Repeat([]ir.Format{probe}, f.Channels())...)
		for i, lane := range f.In {
			g.Ops = append(g.Ops, ir.Op{Kind: ir.Select, Lanes: []int{first + lane}, Terms: []ir.Term{{Lane: signal[i], Coefficient: big.NewRat(1, 1)}}})
		}
		for _, op := range f.Ops {
			g.Ops = append(g.Ops, op.Moved(func(lane, age int) (int, int) { return first + lane, age }))
		}
		signal = nil
		for i, lane := range f.Out {
			if outputs[level] = append(outputs[level], first+lane); i%k.Gives == 0 {
				signal = append(signal, first+lane)
			}
		}
	}
	linear, err := Linear(g)
	if err != nil {
		return nil, err
	}
	gains, one := make([][]Gain, len(kernels)), big.NewInt(1)
	for level, k := range kernels {
		gains[level] = slices.Repeat([]Gain{{Between(0, 0), one}}, k.Gives)
		for i, lane := range outputs[level] {
			// Linear drops a fraction at each end, and Reach does again.
			worst := &gains[level][i%k.Gives].Response
			*worst = worst.Union(linear.Outputs[lane].Widened(one))
		}
	}
	return gains, nil
}
