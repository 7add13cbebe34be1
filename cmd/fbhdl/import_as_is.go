package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/taps"
	"github.com/fbhdl/fbhdl/internal/lang/designfile"
	"github.com/fbhdl/fbhdl/internal/lang/ladder"
	"github.com/fbhdl/fbhdl/internal/lang/spec"
	"github.com/fbhdl/fbhdl/internal/num/exact"
	"github.com/fbhdl/fbhdl/lower"
)

func (c *importCommand) checkAsIs(cmd *cobra.Command) error {
	switch given := cmd.Flags().Changed; {
	case !c.asIs && (given("synthesis") || given("hop")):
		return errors.New("--synthesis and --hop need --as-is: a ladder has its own inverse, and a sample for each filter")
	case c.asIs && c.freeGains:
		return errors.New("--as-is keeps the gains; leave out --free-gains")
	case given("hop") && c.hop < 1:
		return errors.New("--hop must be 1 or more")
	case given("synthesis") && c.synthesis == "":
		return errors.New("--synthesis needs a file's name")
	case given("synthesis"):
		return checkOutput(c.output, c.synthesis)
	}
	return nil
}

// runAsIs writes a design in which each subband, and each sample of a block, is one fir.
func (c *importCommand) runAsIs(cmd *cobra.Command, source string, analysis taps.Filters) error {
	channels := len(analysis)
	if c.hop > channels {
		return fmt.Errorf("%s has %d filters, so --hop can be at most that", source, channels)
	}
	hop, toFront := cmp.Or(c.hop, channels), designfile.Part{Code: "order(concat(range(channels, 2*channels), range(channels)))"}
	file := designfile.File{
		Name: c.name, Description: "Imported as is from " + filepath.Base(source), Channels: channels, Hop: hop % channels, SpareLanes: channels, InputBits: c.inputBits,
		Locals: []designfile.Local{filtersLocal("analysis", analysis)},
		Steps: []designfile.Part{{
			Comment: "Each filter adds up in a spare lane. Its first tap meets the newest sample.",
			Code:    fmt.Sprintf("[for k, h in local.analysis : fir(channels + k, [for n, c in h : tap(%d - n %% %d, c, -floor(n/%[2]d))])]", hop-1, hop),
		}, toFront},
	}
	all, sides := slices.Concat(analysis...), "It has only an analysis side; --synthesis gives it the other."
	if c.synthesis != "" {
		name, synthesis, err := c.read(cmd, []string{c.synthesis})
		if err != nil {
			return err
		} else if len(synthesis) != channels {
			return fmt.Errorf("%s has %d filters; give one for each of the %d of %s", name, len(synthesis), channels, source)
		}
		file.Locals = append(file.Locals, filtersLocal("synthesis", synthesis))
		file.Synthesis = []designfile.Part{{Code: fmt.Sprintf("[for i in range(%d) : fir(channels + i, [for k, f in local.synthesis : "+
			"[for age in range(ceil(length(f)/%[1]d)) : tap(k, f[%[1]d*age + i], -age) if %[1]d*age + i < length(f)]])]", hop)}, toFront}
		all, sides = append(all, slices.Concat(synthesis...)...), "Its synthesis filters are those of "+filepath.Base(name)+"."
	}
	var accuracy string
	file.Arithmetic.CoefficientBits, accuracy = c.bitsFor(all)
	notes := []string{fmt.Sprintf("The bank has %d channels, and no exact inverse.", channels), sides, accuracy}
	file.Header = []string{"Written by fbhdl import --as-is from " + filepath.Base(source) + ".", strings.Join(notes, " ")}
	text, err := file.Bytes()
	if err != nil {
		return err
	}
	if _, err := lower.Load(c.name+".hcl", text, nil); err != nil {
		return fmt.Errorf("%s: these filters cannot be built:\n%w", source, err)
	}
	if err := writeBytes(cmd, c.output, text); err != nil {
		return err
	}
	fmt.Fprintln(cmd.ErrOrStderr(), strings.Join(notes, "\n"))
	return nil
}

func filtersLocal(name string, filters taps.Filters) designfile.Local {
	const tapsInLine = 4
	code := "[\n"
	for _, filter := range filters {
		var lines []string
		for run := range slices.Chunk(filter, tapsInLine) {
			var words []string
			for _, tap := range run {
				words = append(words, decimalOrFraction(tap))
			}
			lines = append(lines, strings.Join(words, ", "))
		}
		code += "    [" + strings.Join(lines, ",\n     ") + "],\n"
	}
	return designfile.Local{Name: name, Part: designfile.Part{Code: code + "  ]"}}
}

// decimalOrFraction spells a tap as its file most likely did.
func decimalOrFraction(tap exact.Number) string {
	fraction := ladder.Literal(tap)
	if digits, ends := tap.Rat().FloatPrec(); ends && len(tap.Rat().FloatString(digits)) < len(fraction)+2 {
		return tap.Rat().FloatString(digits)
	}
	return fraction
}

// bitsFor returns the coefficient bits, or nil to keep the taps exact, and what that does to them.
func (c *importCommand) bitsFor(all []exact.Number) (bits *int, accuracy string) {
	largest := slices.MaxFunc(all, func(a, b exact.Number) int { return a.Abs().Cmp(b.Abs()) })
	_, exponent := math.Frexp(largest.Float())
	bits = cmp.Or(c.asked, new(min(max(spec.ChainBits-exponent, defaultImportBits), maxImportBits)))
	miss := 0.0
	for _, tap := range all {
		miss = max(miss, exact.FromRat(exact.Quantise(tap.Rat(), *bits)).Sub(tap).Abs().Float())
	}
	if miss == 0 {
		return c.asked, "The taps equal the source's exactly."
	}
	return bits, fmt.Sprintf("At %d coefficient bits, the taps are within %.2g of the source's.", *bits, miss)
}
