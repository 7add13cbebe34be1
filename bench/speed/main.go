// Command speed compares the CPU time of three models of bindct8's analysis:
// package sim, the C model, and the Verilog core in Verilator. It then shows
// that sim streams. Run it from the root of the repository.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/signal"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/lower"
	"github.com/fbhdl/fbhdl/sim"
)

// Every model takes the same buffer of samples, pass after pass, and prints a
// checksum of its last results. driver.cpp has the same constants.
const (
	design       = "bindct8"
	channels     = 8
	bufferBlocks = 4096
	bufferCodes  = channels * bufferBlocks
)

func main() {
	log.SetFlags(0)
	passes := flag.Int("sim", 0, "only run package sim, for `N` passes")
	flag.Parse()
	source, _ := designs.Source(design)
	bank, err := lower.Load(design+".hcl", source, nil)
	switch {
	case err != nil:
	case *passes > 0:
		err = runSim(bank, *passes)
	default:
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		err = compare(ctx, bank)
		stop()
	}
	if err != nil {
		log.Fatal(err)
	}
}

func stimulus() []int64 {
	codes, seed := make([]int64, bufferCodes), uint32(1)
	for i := range codes {
		seed = seed*1664525 + 1013904223
		codes[i] = int64(seed>>24) - 128
	}
	return codes
}

func runSim(bank *ir.Bank, passes int) error {
	machine, in, out := sim.New(bank.Analysis), stimulus(), make([]int64, bufferCodes)
	for range passes {
		if err := machine.RunInt64(out, in); err != nil {
			return err
		}
	}
	var sum uint32
	for _, code := range out {
		sum = sum*31 + uint32(code)
	}
	fmt.Println(sum, peakMemory(os.Getpid()))
	return nil
}
