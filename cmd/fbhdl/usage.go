package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agext/levenshtein"
	"github.com/spf13/cobra"
)

// operands requires exactly the named arguments.
func operands(names ...string) cobra.PositionalArgs {
	return func(_ *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s", strings.Join(names[len(args):], " and "))
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q", args[len(names)])
		}
		return nil
	}
}

// checkChoices requires a flag to have values, all among the choices.
func checkChoices(flag string, choices []string, values ...string) error {
	if len(values) == 0 {
		values = []string{""}
	}
	for _, value := range values {
		if !slices.Contains(choices, value) {
			return fmt.Errorf("--%s cannot be %q; choose from %s", flag, value, strings.Join(choices, ", "))
		}
	}
	return nil
}

// nearest returns the name that word most likely misspells or begins, or "".
func nearest(word string, names []string) string {
	word = strings.ToLower(word)
	best, bestDistance := "", max(2, len(word)/3)+1
	for _, name := range names {
		distance := levenshtein.Distance(word, name, nil)
		if len(word) >= 3 && strings.Contains(name, word) {
			distance = min(distance, 2)
		}
		if distance < bestDistance {
			best, bestDistance = name, distance
		}
	}
	return best
}
