package main

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image"
	"image/color"
	"image/png"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/tools/eda"
	"github.com/fbhdl/fbhdl/internal/tools/testkit"
)

// pageReader follows a page of the manual in an empty folder. TestMain has put fbhdl on the PATH.
type pageReader struct {
	*testing.T
	page, dir string
	printed   string
}

// newPageReader reads the part of a page from a heading to the next of its level.
func newPageReader(t *testing.T, page, heading string, tools ...eda.Tool) *pageReader {
	testkit.Require(t, append(tools, eda.Tool{Program: "bash"})...)
	text, err := os.ReadFile(filepath.Join("../..", page))
	if err != nil {
		t.Fatal(err)
	}
	_, section, found := strings.Cut(string(text), "\n"+heading+"\n")
	if !found {
		t.Fatalf("%s has no heading %q", page, heading)
	}
	section, _, _ = strings.Cut(section, "\n"+strings.Fields(heading)[0]+" ")
	return &pageReader{T: t, page: section, dir: t.TempDir()}
}

// blocks returns the page's fenced blocks in a language.
func (r *pageReader) blocks(language string) (blocks []string) {
	r.Helper()
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(r.page, -1) {
		blocks = append(blocks, match[1])
	}
	if blocks == nil {
		r.Fatalf("the page has no %s block", language)
	}
	return blocks
}

// follow runs the page's commands.
func (r *pageReader) follow() {
	r.Helper()
	for line := range strings.Lines(strings.ReplaceAll(strings.Join(r.blocks("sh"), ""), "\\\n", "")) {
		r.printed += r.run(line)
	}
}

func (r *pageReader) run(line string) string {
	r.Helper()
	cmd := exec.CommandContext(r.Context(), "bash", "-e", "-o", "pipefail", "-c", line)
	cmd.Dir = r.dir
	stdout, stderr, err := testkit.Outputs(cmd)
	if err != nil {
		r.Fatalf("%s\n%s%s%v", line, stdout, stderr, err)
	}
	return stdout
}

func (r *pageReader) write(name string, content []byte) {
	r.Helper()
	if err := os.WriteFile(filepath.Join(r.dir, name), content, 0o666); err != nil {
		r.Fatal(err)
	}
}

func (r *pageReader) read(name string) []byte {
	r.Helper()
	content, err := os.ReadFile(filepath.Join(r.dir, name))
	if err != nil {
		r.Fatal(err)
	}
	return content
}

// saw checks how many printed lines start with a pattern.
func (r *pageReader) saw(count int, pattern string) {
	r.Helper()
	if got := len(regexp.MustCompile("(?m)^"+pattern).FindAllString(r.printed, -1)); got != count {
		r.Errorf("%d lines match %q, want %d, in:\n%s", got, pattern, count, r.printed)
	}
}

// hasNamedFiles checks for each file in out that the page names.
func (r *pageReader) hasNamedFiles() {
	r.Helper()
	for _, name := range regexp.MustCompile(`out/\w+\.\w+`).FindAllString(r.page, -1) {
		r.read(name)
	}
}

func TestReadmeJobs(t *testing.T) {
	if !testkit.Long() {
		t.Skip("set FBHDL_LONG=1")
	}
	for name, heading := range map[string]string{"radio": "### A channeliser", "jpegxs": "### A JPEG XS front end"} {
		t.Run(name, func(t *testing.T) {
			r := newPageReader(t, "README.md", heading, eda.Verilator, eda.Compiler, eda.Make)
			r.follow()
			r.saw(1, "PASS "+name+": ")
			r.hasNamedFiles()
		})
	}
}

func TestReadmeWavelet(t *testing.T) {
	r := newPageReader(t, "README.md", "### Your own wavelet", eda.Verilator, eda.Compiler, eda.Make)
	r.write("mine.hcl", []byte(r.blocks("hcl")[0]))
	r.follow()
	r.saw(1, "PASS wavelet53: ")
	if !bytes.Contains(r.read("out/wavelet53_analysis.v"), []byte("negedge rst_n")) {
		t.Error("the core's reset is not asynchronous and low")
	}
}

func TestGuideJPEG2000(t *testing.T) {
	r := newPageReader(t, "docs/guides.md", "## A JPEG 2000 front end", eda.Verilator, eda.Compiler, eda.Make, eda.Yosys)
	random := rand.New(rand.NewPCG(1, 2))
	photo := image.NewRGBA(image.Rect(0, 0, 29, 18))
	for y := range photo.Rect.Dy() {
		for x := range photo.Rect.Dx() {
			photo.SetRGBA(x, y, color.RGBA{uint8(9 * x), uint8(x * y), uint8(random.Uint32()), 255})
		}
	}
	var file bytes.Buffer
	if err := png.Encode(&file, photo); err != nil {
		t.Fatal(err)
	}
	r.write("photo.png", file.Bytes())
	r.follow()

	back, err := png.Decode(bytes.NewReader(r.read("back.png")))
	if got, ok := back.(*image.RGBA); !ok || got.Rect != photo.Rect || !bytes.Equal(got.Pix, photo.Pix) {
		t.Errorf("back.png is not photo.png (%v)", err)
	}
	r.saw(1, "PASS legall53: ")
	r.saw(10, `\d+ +[012] +[01] +[01] +\d+×\d+`)
	r.saw(3, "(LUTs|flip-flops|RAM blocks) +[1-9]")
	r.hasNamedFiles()
}

func TestGuideAudio(t *testing.T) {
	r := newPageReader(t, "docs/guides.md", "## An audio bank", eda.Verilator, eda.Compiler, eda.Make)
	var sound []byte
	for n := range 301 {
		sound = binary.LittleEndian.AppendUint16(sound, uint16(int16(32767*math.Sin(float64(n*n)/200))))
	}
	recording := monoWAV(sound)
	r.write("speech.wav", recording)
	r.follow()

	back := r.read("back.wav")
	if !bytes.Contains(back, recording[12:36]) {
		t.Error("back.wav has another format than speech.wav")
	}
	_, data, _ := bytes.Cut(back, []byte("data"))
	if len(data) < 4 || !bytes.Equal(bytes.TrimRight(data[4:], "\x00"), bytes.TrimRight(sound, "\x00")) {
		t.Error("back.wav is not speech.wav and then silence")
	}
	var bank struct{ Analysis, Synthesis [][]float64 }
	if err := json.Unmarshal([]byte(r.run("fbhdl filters audio.hcl --format json")), &bank); err != nil || len(bank.Analysis) != 8 {
		t.Fatalf("%d filters, %v", len(bank.Analysis), err)
	}
	for k, taps := range slices.Concat(bank.Analysis, bank.Synthesis) {
		if dB := attenuation(taps, k%8, 8); !(dB >= 50) {
			t.Errorf("filter %d attenuates by %.2f dB", k, dB)
		}
	}
	r.saw(2, `\w+ structure +a shift-and-add unit`)
	r.saw(1, "PASS audio: Verilog")
	r.saw(1, "PASS audio: the C model")
	r.hasNamedFiles()
}

// monoWAV puts a header for 16 bits at 44.1 kHz before the samples.
func monoWAV(sound []byte) []byte {
	word := func(n int) []byte { return binary.LittleEndian.AppendUint32(nil, uint32(n)) }
	return slices.Concat([]byte("RIFF"), word(36+len(sound)), []byte("WAVEfmt "), word(16),
		[]byte{1, 0, 1, 0}, word(44100), word(88200), []byte{2, 0, 16, 0}, []byte("data"), word(len(sound)), sound)
}

// attenuation is a channel's peak over its highest gain from its neighbours' centres outwards, in dB.
func attenuation(taps []float64, channel, channels int) float64 {
	const points = 256 // in the width of a channel
	var peak, leak float64
	for i := range points*channels + 1 {
		var gain complex128
		for n, tap := range taps {
			gain += cmplx.Rect(tap, math.Pi*float64(i*n)/float64(points*channels))
		}
		peak = max(peak, cmplx.Abs(gain))
		if off := i - points*channel - points/2; max(off, -off) >= points {
			leak = max(leak, cmplx.Abs(gain))
		}
	}
	return 20 * math.Log10(peak/leak)
}

func TestGuideTaps(t *testing.T) {
	r := newPageReader(t, "docs/import.md", "## From taps to cores", eda.IVerilog, eda.VVP, eda.GHDL)
	r.write("taps.csv", []byte("\ufeff"+strings.ReplaceAll(r.blocks("csv")[0], "\n", "\r\n")))
	r.follow()

	root3 := math.Sqrt(3)
	daubechies := []float64{1 - root3, 3 - root3, 3 + root3, 1 + root3, -1 - root3, 3 + root3, root3 - 3, 1 - root3}
	built := strings.Fields(strings.ReplaceAll(string(r.read("built.csv")), ",", " "))
	if !slices.EqualFunc(built, daubechies, func(text string, want float64) bool {
		got, err := strconv.ParseFloat(text, 64)
		return err == nil && math.Abs(got-want/(4*math.Sqrt2)) < 0.001
	}) {
		t.Errorf("the taps as built are %v", built)
	}
	r.saw(2, "PASS wavelet: ")
	if !bytes.Contains(r.read("wavelet.html"), []byte("<svg")) {
		t.Error("the datasheet has no figures")
	}
	r.hasNamedFiles()
}

func TestGuideRadio(t *testing.T) {
	r := newPageReader(t, "docs/guides.md", "## A channeliser", eda.Verilator, eda.Compiler, eda.Make)
	const amplitude, channel = 30000, 13
	var recording []byte
	for n := range 600 {
		z := cmplx.Rect(amplitude, -2*math.Pi*3*float64(n)/16)
		recording, _ = binary.Append(recording, binary.LittleEndian, []int16{int16(math.Round(real(z))), int16(math.Round(imag(z)))})
	}
	r.write("band.cs16", recording)
	r.follow()

	var report struct {
		Analysis struct {
			Output []struct {
				FractionBits int `json:"fraction_bits"`
			}
		}
	}
	if err := json.Unmarshal(r.read("out/radio.json"), &report); err != nil {
		t.Fatal(err)
	}
	block := strings.Split(strings.Fields(string(r.read("channels.csv")))[40], ",")
	for k := range 16 {
		i, _ := strconv.ParseFloat(block[2*k], 64)
		q, _ := strconv.ParseFloat(block[2*k+1], 64)
		gain := math.Ldexp(math.Hypot(i, q), -report.Analysis.Output[0].FractionBits) / amplitude
		if k == channel && math.Abs(gain-1) > 0.006 || k != channel && gain > 1e-4 {
			t.Errorf("channel %d has a gain of %g", k, gain)
		}
	}
	r.saw(1, "PASS radio: ")
	r.hasNamedFiles()
}
