package main

import (
	"bytes"
	"fmt"

	"github.com/fbhdl/fbhdl/designs"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/output/report"
	"github.com/fbhdl/fbhdl/ir"
)

// buildsCores lists the commands that warn, and whether each builds cores.
var buildsCores = map[string]bool{"gen": true, "verify": true, "synth": true, "report": true, "sim": false}

func (d design) warnOfIdleSettings(bank *ir.Bank) {
	if d.command == nil {
		return
	}
	cores, warns := buildsCores[d.command.Name()]
	if !warns {
		return
	}
	// A catalogue file may provide for options that are off, as ghm's prefilter does.
	shipped, _ := designs.Source(bank.Name)
	audit := report.Audit{
		Filename: d.Name, Source: d.Source, Overrides: d.Overrides,
		Cores: cores, OnlyOverrides: bytes.Equal(d.Source, spec.PlainText(shipped)),
	}
	warnings := audit.IdleSettings(bank)
	if d.command.Name() == "gen" {
		warnings = append(warnings, audit.SignedPixels(bank)...)
	}
	for _, warning := range warnings {
		fmt.Fprintln(d.command.ErrOrStderr(), "warning:", warning)
	}
}
