package rtl

import (
	"strings"
	"testing"
)

func TestUsersTextCannotStartALine(t *testing.T) {
	for _, line := range quoted("verilator lint_off\nsynthesis translate_off \x85 */ \\" + strings.Repeat(" pragma", 40) + strings.Repeat("é", 200)) {
		if len(line) > 80 || !strings.HasPrefix(line, `  "`) || !strings.HasSuffix(line, `"`) || strings.ContainsFunc(line, func(r rune) bool { return r < ' ' || r > '~' }) {
			t.Errorf("unsafe line %q", line)
		}
	}
}
