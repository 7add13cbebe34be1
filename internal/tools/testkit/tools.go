// Package testkit holds what tests share: finding outside tools, and drawing random
// graphs and signals.
package testkit

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
)

// Require skips the test when a tool is missing, but fails it under CI and
// under make test, which sets FBHDL_REQUIRE_TOOLS.
func Require(t testing.TB, tools ...eda.Tool) {
	t.Helper()
	if err := eda.Require(tools...); err != nil {
		Missing(t, err.Error())
	}
}

// Missing ends a test that lacks something, as Require does.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") != "" || os.Getenv("FBHDL_REQUIRE_TOOLS") != "" {
		t.Fatal(what)
	}
	t.Skip(what)
}

// Long reports whether the long sweeps are asked for.
func Long() bool { return os.Getenv("FBHDL_LONG") == "1" }

// Outputs runs a command and returns what it printed on each stream.
func Outputs(command *exec.Cmd) (stdout, stderr string, err error) {
	var messages strings.Builder
	command.Stderr = &messages
	output, err := command.Output()
	return string(output), messages.String(), err
}
