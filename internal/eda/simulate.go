package eda

import (
	"context"
	"slices"
)

// RunIcarus compiles Verilog-2005 sources in dir, simulates the module top and
// returns what it printed.
func RunIcarus(ctx context.Context, dir, top string, sources []string) (string, error) {
	program := top + ".vvp"
	if output, err := IVerilog.Run(ctx, dir, slices.Concat([]string{"-g2005", "-s", top, "-o", program}, sources)...); err != nil {
		return output, err
	}
	return VVP.Run(ctx, dir, "-n", program)
}

// GHDLRunFlags silence numeric_std about pipeline registers that have no reset
// and so start undefined, and allow very wide buses.
var GHDLRunFlags = []string{"--ieee-asserts=disable", "--max-stack-alloc=0"}

// RunGHDL analyses VHDL-93 sources in dir, in order, simulates the entity top
// and returns what it printed.
func RunGHDL(ctx context.Context, dir, top string, sources []string) (string, error) {
	if output, err := GHDL.Run(ctx, dir, slices.Concat([]string{"-a", "--std=93"}, sources)...); err != nil {
		return output, err
	}
	return GHDL.Run(ctx, dir, slices.Concat([]string{"--elab-run", "--std=93", top}, GHDLRunFlags)...)
}
