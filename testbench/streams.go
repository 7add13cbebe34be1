package testbench

import (
	"math/big"
	"math/rand/v2"
	"slices"
)

// order says to which streams a run's blocks belong.
type order int

const (
	fewStreams  order = iota // two or three at random, so that each builds up a past
	oneStream                // a pattern stays whole
	everyStream              // each in turn
)

// streams returns the stream of each group of codes.
func (o order) streams(groups, count int, source *rand.PCG) []int {
	ids := make([]int, groups)
	if count == 1 {
		return ids
	}
	random := rand.New(source)
	chosen := random.Perm(count)[:min(count, 3)]
	for i := range ids {
		switch o {
		case fewStreams:
			ids[i] = chosen[random.IntN(len(chosen))]
		case oneStream:
			ids[i] = chosen[0]
		case everyStream:
			ids[i] = i % count
		}
	}
	return ids
}

// interleaved runs the model on each stream alone, and puts the results in the
// order of the input. Each id stands for a group of codes, which gives so many.
func interleaved(model func([]*big.Int) ([]*big.Int, error), codes []*big.Int, ids []int, gives int) ([]*big.Int, error) {
	group := len(codes) / len(ids)
	signals := make([][]*big.Int, slices.Max(ids)+1)
	for i, id := range ids {
		signals[id] = append(signals[id], codes[i*group:][:group]...)
	}
	for id, signal := range signals {
		var err error
		if signals[id], err = model(signal); err != nil {
			return nil, err
		}
	}
	var results []*big.Int
	for _, id := range ids {
		results, signals[id] = append(results, signals[id][:gives]...), signals[id][gives:]
	}
	return results, nil
}
