package samples

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/fbhdl/fbhdl/ir"
)

func signed(channels, bits int, subbands bool) Layout {
	return Layout{Formats: slices.Repeat([]ir.Format{{Bits: bits, Signed: true}}, channels), Subbands: subbands}
}

func read(text string, layout Layout) ([]*big.Int, error) {
	return readAs("in.csv", text, layout, ReadOptions{})
}

func TestSpellings(t *testing.T) {
	for name, text := range map[string]string{
		"a sample a row":             "1\n-2\n30\n4\n",
		"a block a row":              "1,-2,30\n4,0,0\n",
		"a short last row":           "1,-2,30\n4",
		"one row":                    "1, -2, 30, 4",
		"spaces":                     "  1  -2 30\n  4   0  0\n",
		"tabs":                       "1\t-2\t30\n4\t\t\n",
		"semicolons":                 "sep=;\n1;-2;30\n4;0;0\n",
		"trailing commas":            "1,\n-2,\n30,\n4,\n,\n",
		"CRLF":                       "1\r\n-2\r\n30\r\n4\r\n",
		"CR":                         "1\r-2\r30\r4\r",
		"UTF-8 mark":                 "\ufeff1\n-2\n30\n4\n",
		"UTF-16":                     "\xff\xfe1\x00,\x00-\x002\x00,\x003\x000\x00,\x004\x00",
		"blank rows":                 "\n1\n\n-2\n \n30\n4\n\n",
		"header":                     "x0,x1,x2\n1,-2,30\n4,0,0\n",
		"comments":                   "# made by numpy\n1\n-2\n# more\n30\n4\n",
		"quotes":                     "\"x\"\n\"1\"\n\"-2\"\n\"30\"\n\"4\"\n",
		"decimal commas":             "1,0;-2,0;30,0\n4,000;0;0\n",
		"tabs and decimal commas":    "1,0\t-2,0\t30,0\n4,0\n",
		"title and units":            "Caf\xe9 run 3\na,b,c\n[V],[V],[V]\n1,-2,30 # first\n4,0,0\n",
		"unmarked UTF-16":            "\x001\x00,\x00-\x002\x00,\x003\x000\x00,\x004",
		"no-break spaces":            "1\u00a0-2\u00a030\u00a04\u00a0\n",
		"an empty row under a title": "Report\n\"\"\nx\n1\n-2\n30\n4\n",
		"floats":                     "1.000e+00\n−2.\n3E1\n+400e-2\n-0.0\n",
	} {
		codes, err := read(text, signed(3, 8, false))
		if got, want := fmt.Sprint(codes), "[1 -2 30 4 0 0]"; err != nil || got != want {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]string{
		"":                      "in.csv: no codes",
		"x\n":                   "in.csv: no codes",
		"1\r\n\r\n128\r\n":      "in.csv:3: 128 is outside the input's range, -128 to 127",
		"1,2,-129":              "in.csv:1: column 3: -129 is outside",
		"1\n2.5\n":              `in.csv:2: "2.5" is not an integer`,
		"1.0000000000000000001": "is not an integer",
		"1e-99999999999":        "is not an integer",
		"1e99999999999":         "too large",
		"1.23457E+11":           "lost its last digits",
		"1O\n2\n":               `in.csv:1: "1O" is not a number`,
		"１０\n4\n":               "is not a number",
		"x\nabout 10\n4\n":      "in.csv:2",
		"0x10\n":                "is not a number",
		"NaN\n2\n":              `in.csv:1: "NaN" is not a number`,
		"1\n#N/A\n":             `in.csv:2: "#N/A" is not a number`,
		"1\ny\n":                `in.csv:2: "y" is not a number`,
		"1,000\n":               "one number or two",
		"1.000;2;3\n":           "thousands separator",
		"\"1,234\"\n":           "thousands separator",
		"1\u00a0234\n":          "thousands separator",
		"1\n\"\"\n3\n":          "in.csv:2: the cell is empty",
		"a,b,c\n1,,\n2,,\n":     "in.csv:2: 1 column, but the header names 3",
		"1,,3\n":                "in.csv:1: column 2: the cell is empty",
		"1\t2\t3\n4\t\t6\n":     "in.csv:2: column 2: the cell is empty",
		"1,2\n3,4\n":            "in.csv:1: 2 columns; write one sample a row",
		"1,2,3\n4,5\n6,7,8\n":   "in.csv:2: 2 columns, but line 1 has 3",
		"1\n2,5\n":              "in.csv:2: 2 columns, but line 1 has 1",
		"1,5;2,5;3,5\n":         `"1,5" is not an integer`,
		"time,a,b\n0,1,2\n":     "looks like an index",
		",a,b\n0,1,2\n":         "looks like an index",
		"RIFF\x00\x01":          "in.csv:1: this is not text",
	} {
		if _, err := read(text, signed(3, 8, false)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestSubbandsComeInWholeBlocks(t *testing.T) {
	layout := Layout{Formats: []ir.Format{{Bits: 8}, {Bits: 4, Signed: true}}, Subbands: true}
	for text, want := range map[string]string{
		"1,2\n3\n":     "in.csv:2: 1 column, but the bank has 2 channels",
		"255,7\n1,8\n": "in.csv:2: column 2: 8 is outside channel 1's range, -8 to 7",
	} {
		if _, err := read(text, layout); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestCodesOfAnySizeReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		layout := signed(2+random.IntN(7), 1+random.IntN(130), random.IntN(2) == 0)
		format := layout.Formats[0]
		var want []*big.Int
		for range 5 * len(layout.Formats) {
			extreme := []*big.Int{format.Min(), format.Max()}[random.IntN(2)]
			want = append(want, extreme.Quo(extreme, big.NewInt(1+random.Int64N(5))))
		}
		for _, name := range []string{"in.csv", "in.hex", "in.npy", "in.wav"} {
			if name == "in.npy" && format.Bits > 64 || name == "in.wav" && format.Bits > 32 {
				continue
			}
			var file bytes.Buffer
			if err := Write(&file, layout, WriteOptions{Format: FormatOf(name, ""), Notes: io.Discard}, func(w *Writer) error {
				return w.WriteSignals([][]*big.Int{want})
			}); err != nil {
				t.Fatal(err)
			}
			if got, err := readAs(name, file.String(), layout, ReadOptions{}); err != nil || fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("%s: got %v, %v; want %v", name, got, err, want)
			}
		}
	}
}

func readAs(name, text string, layout Layout, options ReadOptions) ([]*big.Int, error) {
	options.Notes = io.Discard
	r, err := Open(name, iotest.OneByteReader(strings.NewReader(text)), layout, options)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	signals, err := r.ReadSignals()
	return slices.Concat(signals...), err
}
