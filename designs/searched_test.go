package designs

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/big"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/fbhdl/fbhdl/internal/design/linearphase"
	"github.com/fbhdl/fbhdl/internal/design/linearphase/frontier"
	"github.com/fbhdl/fbhdl/internal/model/measure"
	"github.com/fbhdl/fbhdl/ir"
	"github.com/fbhdl/fbhdl/rtl"
)

var updateSearched = flag.Bool("update-searched", false, "rewrite the table in docs/catalogue.md")

// searched holds each design to a gain, most of them a published bank's. Its
// size and budget are those of the command in its file.
var searched = []struct {
	name string
	gain float64
	// registerBits are the analysis core's in the release that recorded a search for adders.
	registerBits int
}{
	{"lapped4_fine", 8.635, 431},
	{"dct8_lean", 8.80, 543},
	{"dct8_fine", 8.82, 554},
	{"dct8_fast", 8.80, 0},
	{"dct8_pair", 8.815, 0},
	{"lapped8_lean", 9.272, 861},
	{"lapped8_fine", 9.54, 1053},
	{"lapped8_finest", 9.601, 1268},
	{"lapped8_pair", 9.55, 0},
	{"dct16_fine", 9.45, 1729},
	{"lapped16_fine", 9.893, 4294},
}

// problemOf reads the command that found a design.
func problemOf(t *testing.T, name string) linearphase.Problem {
	t.Helper()
	text, _ := Source(name)
	command := regexp.MustCompile(`fbhdl design linear-phase (.*) -o ` + name + `\.hcl\n`).FindSubmatch(text)
	if command == nil {
		t.Fatalf("%s does not name its command", name)
	}
	p, flags := linearphase.Problem{Vanishing: [2]int{1, 0}}, flag.NewFlagSet(name, flag.ContinueOnError)
	for name, value := range map[string]*int{"channels": &p.Channels, "taps": &p.Taps, "adders": &p.Adders, "depth": &p.Depth, "type": &p.Type} {
		flags.IntVar(value, name, 0, "")
	}
	flags.Uint64Var(&p.Seed, "seed", 1, "")
	flags.Float64Var(&p.StopbandWeight, "stopband-weight", math.NaN(), "")
	flags.Float64Var(&p.Effort, "effort", 1, "")
	flags.Float64Var(&p.Gain, "gain", 0, "")
	flags.Float64Var(&p.NoiseWeight, "noise-weight", linearphase.UsualNoiseWeight, "")
	flags.BoolVar(&p.Both, "both", false, "")
	minimize, side := flags.String("minimize", "", ""), flags.String("side", "", "")
	if err := flags.Parse(strings.Fields(string(command[1]))); err != nil {
		t.Fatal(err)
	}
	p.Area, p.SynthesisOnly = *minimize == "area", *side == string(ir.Synthesis)
	if math.IsNaN(p.StopbandWeight) {
		p.StopbandWeight = p.UsualStopbandWeight()
	}
	p.Autocorrelation = measure.AR1(measure.Correlation, p.Taps)
	return p
}

func figuresOf(t *testing.T, bank *ir.Bank) (gain float64, analysis, synthesis *rtl.Core) {
	t.Helper()
	analysis, err := rtl.Build(bank, ir.Analysis)
	if err == nil {
		synthesis, err = rtl.Build(bank, ir.Synthesis)
	}
	if err != nil {
		t.Fatal(err)
	}
	return measure.CodingGain(measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis)), analysis, synthesis
}

func TestSearchedBanksReachTheirGainsWithinTheirBudgets(t *testing.T) {
	for _, want := range searched {
		p := problemOf(t, want.name)
		gain, core, _ := figuresOf(t, load(t, want.name))
		if !(gain >= want.gain) || p.Adders > 0 && core.Adders > p.Adders || p.Depth > 0 && core.Depth > p.Depth {
			t.Errorf("%s has %.4f dB in %d adders, %d deep; want %g in %d, %d deep", want.name, gain, core.Adders, core.Depth, want.gain, p.Adders, p.Depth)
		}
	}
}

// Register bits break the ties of a search for adders, so a change to them may change
// what a recorded command finds. If one is meant, run TestSearchedBanksComeFromTheirCommands.
func TestTheSearchesTieBreakIsTheReleases(t *testing.T) {
	for _, want := range searched {
		if _, core, _ := figuresOf(t, load(t, want.name)); want.registerBits > 0 && core.RegisterBits != want.registerBits {
			t.Errorf("%s has %d register bits, want %d", want.name, core.RegisterBits, want.registerBits)
		}
	}
}

func TestTheLeanWaveletMatchesCDF97InFewAdders(t *testing.T) {
	gainOf := func(name string) float64 {
		bank := load(t, name, "tree.levels=5")
		return measure.CodingGain(measure.Analysis(bank.Analysis), measure.Synthesis(bank.Synthesis))
	}
	_, analysis, synthesis := figuresOf(t, load(t, "wavelet97_lean"))
	if got, want := gainOf("wavelet97_lean"), gainOf("cdf97"); got < want || max(analysis.Adders, synthesis.Adders) > 11 {
		t.Errorf("%.4f dB in %d and %d adders, against %.4f dB", got, analysis.Adders, synthesis.Adders, want)
	}
}

// The taps come from the golden model, with nothing rounded, and are compared
// as integers.
func TestSearchedBanksHaveExactLinearPhaseAndLeakNoDC(t *testing.T) {
	for _, design := range searched {
		p, g := problemOf(t, design.name), load(t, design.name, "arithmetic.rounding=exact").Analysis
		filters := make([][]*big.Int, p.Channels)
		for k := range filters {
			filters[k] = make([]*big.Int, p.Taps)
		}
		for phase := range p.Channels {
			impulse := slices.Repeat([]*big.Int{new(big.Int)}, p.Taps)
			impulse[phase] = big.NewInt(1)
			for i, code := range run(t, g, impulse) {
				filters[i%p.Channels][i/p.Channels*p.Channels+p.Channels-1-phase] = code
			}
		}
		for k, taps := range filters {
			sum := new(big.Int)
			for m, tap := range taps {
				sum.Add(sum, tap)
				if new(big.Int).Mul(tap, big.NewInt(int64(1-k%2*2))).Cmp(taps[p.Taps-1-m]) != 0 {
					t.Fatalf("%s: filter %d does not mirror: %v", design.name, k, taps)
				}
			}
			if k == 0 && sum.Sign() <= 0 || k > 0 && sum.Sign() != 0 {
				t.Errorf("%s: filter %d sums to %v", design.name, k, sum)
			}
		}
	}
}

// noiseOf refers the analysis core's rounding noise to the samples, as the RMS
// error after a linear synthesis if the channels' errors were independent.
func noiseOf(bank *ir.Bank) float64 {
	norms, power := measure.Synthesis(bank.Synthesis).Norms(), 0.0
	for k, noise := range measure.RoundingNoise(bank.Analysis) {
		power += math.Pow(math.Ldexp(noise*norms[k], -bank.Analysis.Outputs[k].FractionBits), 2)
	}
	return math.Sqrt(power / float64(len(norms)))
}

func TestSearchedBanksRoundByLessThanASample(t *testing.T) {
	for _, design := range searched {
		if noise := noiseOf(load(t, design.name)); !(noise < 1) {
			t.Errorf("%s has %.2f LSB of noise", design.name, noise)
		}
	}
}

func TestSearchedBanksPageIsCurrent(t *testing.T) {
	const page = "../docs/catalogue.md"
	var table strings.Builder
	table.WriteString("| size | bank | coding gain | adders | depth | synthesis adders, depth | noise |\n|---|---|---|---|---|---|---|\n")
	for i, design := range searched {
		p, bank := problemOf(t, design.name), load(t, design.name)
		size := fmt.Sprintf("%d×%d", p.Channels, p.Taps)
		gain, analysis, synthesis := figuresOf(t, bank)
		fmt.Fprintf(&table, "| %s | [`%s`](../designs/%[2]s.hcl) | %.3f dB | %d | %d | %d, %d | %.2f |\n",
			size, design.name, gain, analysis.Adders, analysis.Depth, synthesis.Adders, synthesis.Depth, noiseOf(bank))
		if i+1 < len(searched) {
			if next := problemOf(t, searched[i+1].name); next.Channels == p.Channels && next.Taps == p.Taps {
				continue
			}
		}
		for _, published := range frontier.PublishedAt(p.Channels, p.Taps) {
			adders := ""
			if published.Adders > 0 {
				adders = fmt.Sprint(published.Adders, " ")
			}
			fmt.Fprintf(&table, "| %s | %s | %.3f dB | %s| | | |\n", size, published.Name, published.Gain, adders)
		}
	}
	text, err := os.ReadFile(page)
	if err != nil {
		t.Fatal(err)
	}
	at := regexp.MustCompile(`(?s)<!-- generated: go test ./designs .*?-->\n(.*?)<!-- end generated`).FindSubmatchIndex(text)
	if at == nil {
		t.Fatalf("%s has no generated part", page)
	}
	if want := slices.Concat(text[:at[2]], []byte(table.String()), text[at[3]:]); *updateSearched {
		if err := os.WriteFile(page, want, 0o644); err != nil {
			t.Fatal(err)
		}
	} else if !bytes.Equal(text, want) {
		t.Errorf("%s is stale; run go test ./designs -update-searched for\n%s", page, &table)
	}
}

func TestSearchedBanksComeFromTheirCommands(t *testing.T) {
	if os.Getenv("FBHDL_LONG") != "1" {
		t.Skip("minutes long; set FBHDL_LONG=1")
	}
	locals := regexp.MustCompile(`(?s)locals \{.*?\n\}`)
	for _, design := range searched {
		t.Run(design.name, func(t *testing.T) {
			best, _, err := linearphase.Run(t.Context(), problemOf(t, design.name), nil)
			if err != nil {
				t.Fatal(err)
			}
			got, err := best.File(design.name).Bytes()
			if want, _ := Source(design.name); err != nil || !bytes.Equal(locals.Find(got), locals.Find(want)) {
				t.Errorf("the command gives %v\n%s", err, got)
			}
		})
	}
}
