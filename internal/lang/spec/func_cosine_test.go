package spec

import (
	"fmt"
	"strings"
	"testing"
)

func TestCosineModulatedTakesItsChannelsThreeWays(t *testing.T) {
	var first string
	for _, rest := range []string{"", ", 6", ", {channels = 6, delay = 11, type = 4, normalize = false}"} {
		d, err := parseTransform("cosine_modulated(kbd_window(6)" + rest + ")")
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(d.Steps); first == "" {
			first = got
		} else if got != first {
			t.Errorf("with %q the steps differ", rest)
		}
	}
}

func TestCosineModulatedRefusesBadArguments(t *testing.T) {
	for call, want := range map[string]string{
		"cosine_modulated([1, 2, 3, 4, 5, 6, 6, 5, 4, 3, 2, 1])":          "fbhdl design cosine --channels 6 --from FILE --project -o FILE.hcl",
		"cosine_modulated([1, 2, 3, 4, 5, 6], {channels = 2, delay = 3})": "--channels 2 --delay 3 --from",
		"cosine_modulated(sine_window(6), {delay = 9})":                   "option delay = 11",
		"cosine_modulated(sine_window(6), {delay = 4})":                   "give 5 to 17",
		"cosine_modulated(sine_window(6), {delay = 0})":                   "from 1 to",
		"cosine_modulated(sine_window(6), {type = 3})":                    "2 or 4",
		"cosine_modulated(sine_window(6), {chanels = 6})":                 "Did you mean \"channels\"",
		"cosine_modulated(sine_window(6), \"6\")":                         "a number of channels or an object",
		"cosine_modulated(sine_window(8), 8)":                             "Lane out of range",
		"cosine_modulated([])":                                            "give 6 to 384",
		"cosine_modulated([0, 0, 0, 0, 0, 0])":                            "every tap of the prototype is 0",
		"cosine_modulated([1, -1], 2)":                                    "does not reconstruct",
		"cosine_modulated(1)":                                             "a list",
		"cosine_modulated(kbd_window(6, -1))":                             "from 0 to 32",
		"cosine_modulated(elt_window(4097))":                              "from 2 to 4096",
	} {
		if _, err := parseTransform(call); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v, want %q", call, err, want)
		}
	}
}
