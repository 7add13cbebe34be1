package main

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/spf13/cobra"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"fbhdl": main}) }

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/script",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			env.Setenv("HOME", env.WorkDir)
			return nil
		},
	})
}

// exits is the script command "exits CODE PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

func TestPanicBecomesAnInternalError(t *testing.T) {
	t.Setenv("FBHDL_DEBUG", "")
	root := &cobra.Command{Run: func(*cobra.Command, []string) { panic("oops") }}
	root.SetArgs([]string{})
	var stderr strings.Builder
	code := execute(t.Context(), root, &stderr)
	if text := stderr.String(); code != exitFailure || !strings.Contains(text, "internal error: oops") || strings.Contains(text, "goroutine") {
		t.Errorf("exit code %d, with %q", code, text)
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stdin, feed := io.Pipe()
	defer feed.Close()
	go func() {
		io.WriteString(feed, strings.Repeat("1\n", 100_000))
		cancel()
	}()
	dir := t.TempDir()
	root := newRoot()
	root.SetIn(stdin)
	root.SetArgs([]string{"sim", "haar", "-", "-o", filepath.Join(dir, "out.csv")})
	if code := execute(ctx, root, io.Discard); code != exitInterrupted {
		t.Errorf("exit code %d, want %d", code, exitInterrupted)
	}
	if left, err := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("left %v, %v", left, err)
	}
}

func TestEveryCommandHasExamplesAndDocs(t *testing.T) {
	page, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	eachCommand(newRoot(), func(cmd *cobra.Command) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	})
	for _, cmd := range newRoot().Commands() {
		if cmd.Name() != "help" && !strings.Contains(string(page), "\n## "+cmd.Name()+"\n") {
			t.Errorf("docs/commands.md has no section on %s", cmd.Name())
		}
	}
}
