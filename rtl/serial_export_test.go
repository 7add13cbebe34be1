package rtl

import (
	"testing"

	"github.com/fbhdl/fbhdl/internal/engine"
	"github.com/fbhdl/fbhdl/internal/serial"
)

// OnlySerial makes every folded core digit-serial until the test ends.
func OnlySerial(t *testing.T) {
	all := foldedEngines
	foldedEngines = []engine.Engine{serial.Build}
	t.Cleanup(func() { foldedEngines = all })
}
