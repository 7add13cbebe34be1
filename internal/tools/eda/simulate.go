package eda

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

// RunIcarus compiles Verilog-2005 sources in dir, simulates the module top and
// returns what it printed.
func RunIcarus(ctx context.Context, dir, top string, sources []string) (string, error) {
	return TraceIcarus(ctx, dir, top, sources, "")
}

// TraceIcarus is RunIcarus, and leaves wave.File() in dir.
func TraceIcarus(ctx context.Context, dir, top string, sources []string, wave Wave) (string, error) {
	program := top + ".vvp"
	compile := slices.Concat([]string{"-g2005", "-s", top, "-o", program}, sources)
	run := []string{"-n", program}
	if wave != "" {
		const module = "fbhdl_wave"
		text := fmt.Appendf(nil, "module %s;\n  initial begin $dumpfile(%q); $dumpvars(0, %s); end\nendmodule\n", module, wave.File(), top)
		if err := os.WriteFile(filepath.Join(dir, module+".v"), text, 0o666); err != nil {
			return "", err
		}
		compile = slices.Concat([]string{"-s", module}, compile, []string{module + ".v"})
		run = append(run, "-"+string(wave))
	}
	if output, err := IVerilog.Run(ctx, dir, compile...); err != nil {
		return output, err
	}
	return VVP.Run(ctx, dir, run...)
}

// GHDLRunFlags allow very wide buses.
var GHDLRunFlags = []string{"--max-stack-alloc=0"}

// TraceGHDL analyses VHDL-93 sources in dir, in order, simulates the entity top
// and returns what it printed. Given a wave, it leaves wave.File() in dir.
func TraceGHDL(ctx context.Context, dir, top string, sources []string, wave Wave) (string, error) {
	if output, err := GHDL.Run(ctx, dir, slices.Concat([]string{"-a", "--std=93"}, sources)...); err != nil {
		return output, err
	}
	run := slices.Concat([]string{"--elab-run", "--std=93", top}, GHDLRunFlags)
	if wave != "" {
		run = append(run, map[Wave]string{VCD: "--vcd=", FST: "--fst=", GHW: "--wave="}[wave]+wave.File())
	}
	return GHDL.Run(ctx, dir, run...)
}
