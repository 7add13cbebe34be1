package testkit

import (
	"os/exec"
	"sync"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
)

var pythons sync.Map // by module

// Python returns an interpreter that has a module, which a Debian package provides. It
// ends the test as Require does if there is none.
func Python(t testing.TB, module, debian string) eda.Tool {
	t.Helper()
	if known, ok := pythons.Load(module); ok {
		return known.(eda.Tool)
	}
	// Debian's packages serve only Debian's Python, which may not be first on the PATH.
	for _, program := range []string{"/usr/bin/python3", "python3"} {
		if exec.CommandContext(t.Context(), program, "-c", "import "+module).Run() == nil {
			pythons.Store(module, eda.Tool{Program: program})
			return eda.Tool{Program: program}
		}
	}
	Missing(t, "no Python has "+module+"; on Debian or Ubuntu, run: sudo apt-get install "+debian)
	return eda.Tool{}
}
