package vhdl

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/fbhdl/fbhdl/internal/hw/netlist"
)

// labels holds the names that a module has taken, in lower case.
type labels map[string]bool

func labelsOf(m *netlist.Module) labels {
	taken := labels{strings.ToLower(m.Name): true}
	for _, s := range m.Signals() {
		taken[strings.ToLower(s.Name)] = true
	}
	return taken
}

// claim returns a free label for a process.
func (taken labels) claim(stem string) string {
	label := strings.ToLower(stem) + "_proc"
	for n := 2; taken[label]; n++ {
		label = fmt.Sprintf("%s_proc_%d", strings.ToLower(stem), n)
	}
	taken[label] = true
	return label
}

var (
	titleWord  = regexp.MustCompile(`[A-Za-z0-9]+`)
	shortTitle = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9 .,:]{0,31}$`)
)

// stem names a process after its section, or after its first register if that says more.
func stem(section *netlist.Section, registers []*netlist.Signal) string {
	if len(registers) > 1 && shortTitle.MatchString(section.Title) {
		return strings.Join(titleWord.FindAllString(section.Title, -1), "_")
	}
	return registers[0].Name
}
