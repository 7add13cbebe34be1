package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// program is a build of fbhdl, seen only from outside so that any build can answer.
type program struct {
	*testing.T
	path string
}

func (p program) try(stdin string, args ...string) (stdout, stderr string, err error) {
	cmd := exec.CommandContext(p.Context(), p.path, args...)
	cmd.Dir, cmd.Stdin = releaseDir, strings.NewReader(stdin)
	return testkit.Outputs(cmd)
}

func (p program) run(stdin string, args ...string) string {
	p.Helper()
	stdout, stderr, err := p.try(stdin, args...)
	if err != nil {
		p.Fatalf("fbhdl %s: %v\n%s", strings.Join(args, " "), err, stderr)
	}
	return stdout
}

func (p program) read(dir, name string) string {
	p.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		p.Fatal(err)
	}
	return string(text)
}
