package samples

import (
	"fmt"
	"io"
	"strings"
	"testing"
)

func TestReadTapsCSV(t *testing.T) {
	for text, want := range map[string]string{
		"1/3,-0.25,2.5e-3\n010/8":             "1/3 -1/4 1/400 | 5/4 | ",
		"\ufeffa;b\r\n\"1\";−.5;;\r\n\r\n1;2": "1 -1/2 | 1 2 | ",
		"# note\n1 2\n3\t4\t\n":               "1 2 | 3 4 | ",
		"1,,2":                                "f:1: column 2: the cell is empty",
		"1\t\t2":                              "f:1: column 2: the cell is empty",
		"1\n0,5;1":                            `f:2: column 1: "0,5" is not a number`,
		"1/0":                                 `f:1: column 1: "1/0" divides by zero`,
		"1,nan":                               `f:1: column 2: "nan" is not a number`,
		"1e999999999":                         `f:1: column 1: "1e999999999" is not a number`,
		"\n":                                  "f: no taps",
	} {
		filters, err := ReadTapsCSV("f", strings.NewReader(text), io.Discard)
		got := ""
		for _, filter := range filters {
			for _, tap := range filter {
				got += tap.Rat().RatString() + " "
			}
			got += "| "
		}
		if got != want && !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%q: got %q, %v; want %q", text, got, err, want)
		}
	}
}
