package samples

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/files/binary"
)

func complexOf(channels, bits int, subbands bool) Layout {
	l := signed(2*channels, bits, subbands)
	l.Complex = true
	return l
}

// As float32, little-endian.
const one, minusTwo, three, four, half = "\x00\x00\x80\x3f", "\x00\x00\x00\xc0", "\x00\x00\x40\x40", "\x00\x00\x80\x40", "\x00\x00\x00\x3f"

func TestComplexFiles(t *testing.T) {
	const both = "[1 -2 3 4]"
	for _, f := range []struct {
		name, data string
		options    ReadOptions
		want       string
	}{
		{"in.csv", "I,Q\n1,-2\n3,4\n", ReadOptions{}, both},
		{"in.csv", "1,-2,3,4\n5,6\n", ReadOptions{}, "[1 -2 3 4 5 6 0 0]"},
		{"in.csv", "time,I,Q\n0,1,-2\n1,3,4\n", ReadOptions{Channel: new(1)}, both},
		{"in.csv", "0,1,-2\n", ReadOptions{Channel: new(2)}, "no Q follows"},
		{"in.csv", "imag,real\n-2,1\n", ReadOptions{}, "put Q right after I"},
		{"in.csv", "1\n2\n", ReadOptions{}, "write I and Q in each row"},
		{"in.csv", "1,2\n3\n", ReadOptions{}, "in.csv:2: 1 column"},
		{"in.hex", "01 fe 03", ReadOptions{}, "inside a row of 2"},
		{"in", stereo, ReadOptions{Rescale: true}, "[0 -1 0 127]"},
		{"in", mono8 + "data\x02\x00\x00\x00\x81\x7f", ReadOptions{}, "needs two channels"},
		{"in", npyOf("<c8", "False", "2,", one+minusTwo+three+four), ReadOptions{}, both},
		{"in", npyOf("<c8", "True", "2, 2", one+minusTwo+four+four+three+four+one+one), ReadOptions{}, "[1 -2 3 4 4 4 1 1]"},
		{"in", npyOf("<c8", "False", "1, 2", one+minusTwo+three+four), ReadOptions{Channel: new(1)}, "[3 4 0 0]"},
		{"in", npyOf("<c8", "False", "1, 2", one+minusTwo+three+four), ReadOptions{Channel: new(2)}, "no --channel 2"},
		{"in", npyOf("|i1", "False", "2, 2", "\x01\xfe\x03\x04"), ReadOptions{}, both},
		{"in", npyOf("|i1", "False", "1, 2, 2", "\x01\xfe\x03\x04"), ReadOptions{}, both},
		{"in", npyOf("|i1", "False", "4,", "\x01\xfe\x03\x04"), ReadOptions{}, "the input is complex"},
		{"in.cs16", "\x01\x00\xfe\xff\x03\x00\x04\x00", ReadOptions{}, both},
		{"in.cs16", "\x01\x00\xfe\xff\x03\x00", ReadOptions{}, "inside a word of 4 bytes"},
		{"in.cu8", "\x81\x7e\x83\x84", ReadOptions{Rescale: true}, both},
		{"in.cf32", one + half, ReadOptions{}, "Q of index 0: 0.5 is not an integer; add --rescale"},
		{"in.cf32", one + half, ReadOptions{Rescale: true}, "[127 64 0 0]"},
	} {
		codes, err := readAs(f.name, f.data, complexOf(2, 8, false), f.options)
		if fmt.Sprint(codes) != f.want && !strings.Contains(fmt.Sprint(err), f.want) {
			t.Errorf("%q: got %v, %v; want %s", f.data, codes, err, f.want)
		}
	}
	if _, err := readAs("in.cf32", one+one, signed(2, 8, false), ReadOptions{}); !strings.Contains(fmt.Sprint(err), "set input.complex") {
		t.Errorf("a real bank: %v", err)
	}
}

func TestSigMF(t *testing.T) {
	for global, want := range map[string]string{
		`"core:datatype": "ci8"`:                                                        "[1 -2 3 4]",
		`"core:datatype": "ci8", "core:trailing_bytes": 2`:                              "[1 -2 0 0]",
		`"core:datatype": "ci8"}, "captures": [{"core:header_bytes": 2}], "x": {"y": 0`: "[3 4 0 0]",
		`"core:datatype": "ci16_be"`:                                                    "510 is outside",
		`"core:datatype": "cf64_le"`:                                                    "ends inside a sample",
		`"core:datatype": "ri8"`:                                                        "which is real",
		`"core:datatype": "ci16"`:                                                       "such as ci16_le",
		`"core:datatype": "ci8", "core:num_channels": 2`:                                "pick one with --channel",
		`"core:datatype": "ci8", "core:num_channels": "2"`:                              "holds a string",
		`"core:datatype": "ci8", "core:dataset": "../x"`:                                "names a folder",
		`"core:datatype": "ci8", "core:dataset": "x.bin"`:                               "need their samples",
		"\n,": "line 2 is not JSON",
	} {
		base, meta := filepath.Join(t.TempDir(), "in"), `{"global": {`+global+`}}`
		for extension, content := range map[string]string{sigmfMeta: meta, sigmfData: "\x01\xfe\x03\x04"} {
			if err := os.WriteFile(base+extension, []byte(content), 0o644); err != nil {
				t.Fatal(err)
			}
		}
		for _, extension := range []string{sigmfMeta, sigmfData} {
			codes, err := readAs(base+extension, meta, complexOf(2, 8, false), ReadOptions{})
			if fmt.Sprint(codes) != want && (err == nil || !strings.Contains(err.Error(), want)) {
				t.Errorf("%s: got %v, %v; want %s", global, codes, err, want)
			}
		}
	}
}

func TestComplexCodesComeBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, format := range []Format{CSV, WAV, NPY, Hex, MIF, Raw, CS16, CF32, SigMF} {
		for trial := range 8 {
			l, rescale := complexOf(3, 12, trial&1 != 0), trial&2 != 0
			l.Streams = 1 + trial/4
			signals := make([][]*big.Int, l.Streams)
			for i := range 12 * l.Streams {
				signals[i%l.Streams] = append(signals[i%l.Streams], big.NewInt(random.Int64N(4096)-2048))
			}
			var file bytes.Buffer
			write := WriteOptions{Format: format, Rescale: rescale, SampleRate: 1000, Notes: io.Discard}
			if err := Write(&file, l, write, func(w *Writer) error { return w.WriteSignals(signals) }); err != nil {
				t.Fatal(format, err)
			}
			name, read := filepath.Join(t.TempDir(), "in"+sigmfData), ReadOptions{Format: format, Rescale: rescale, AllChannels: l.Streams > 1, Notes: io.Discard}
			switch format {
			case Raw:
				read.Word, _ = binary.ParseWord("cs16")
			case SigMF:
				meta, _ := SigMFMetadata(l, write)
				os.WriteFile(strings.TrimSuffix(name, sigmfData)+sigmfMeta, meta, 0o644)
				os.WriteFile(name, file.Bytes(), 0o644)
			}
			r, err := Open(name, &file, l, read)
			if err != nil {
				t.Fatal(format, trial, err)
			}
			got, err := r.ReadSignals()
			if r.Close(); fmt.Sprint(got) != fmt.Sprint(signals) || (format == WAV || format == SigMF) && r.SampleRate != 1000 {
				t.Errorf("%s, trial %d: got %v at %d Hz, %v; want %v", format, trial, got, r.SampleRate, err, signals)
			}
		}
	}
}
