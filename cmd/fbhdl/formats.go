package main

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/files/taps"
	"github.com/fbhdl/fbhdl/internal/files/text"
)

var (
	realFormats   = []samples.Format{samples.CSV, samples.WAV, samples.NPY, samples.Hex, samples.MemB, samples.COE, samples.MIF, samples.Raw}
	radioFormats  = []samples.Format{samples.CS8, samples.CU8, samples.CS16, samples.CF32, samples.SigMF}
	sampleFormats = slices.Concat(realFormats, radioFormats)
	tapFormats    = append([]samples.Format{taps.JSON, taps.FCF}, realFormats...)
)

// checkedFlag is a flag whose text is checked as it is given.
type checkedFlag struct {
	text string
	take func(string) error
}

func (f *checkedFlag) String() string { return f.text }
func (f *checkedFlag) Type() string   { return "string" }

func (f *checkedFlag) Set(text string) error {
	f.text = text
	return f.take(text)
}

func orList(names []string) string {
	if len(names) == 1 {
		return names[0]
	}
	return strings.Join(names[:len(names)-1], ", ") + " or " + names[len(names)-1]
}

// addChoiceFlag ends the flag's usage with its choices.
func addChoiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, choices ...T) {
	var names []string
	for _, choice := range choices {
		names = append(names, string(choice))
	}
	list := orList(names)
	cmd.Flags().Var(&checkedFlag{take: func(text string) error {
		if *value = T(text); !slices.Contains(names, text) {
			return fmt.Errorf("choose %s", list)
		}
		return nil
	}}, name, usage+": "+list)
}

// addWordFlag's flag also implies the raw format.
func addWordFlag(cmd *cobra.Command, t *binary.Word, format *samples.Format, side string) {
	cmd.Flags().Var(&checkedFlag{take: func(text string) (err error) {
		if *t, err = binary.ParseWord(text); *format == "" {
			*format = samples.Raw
		}
		return err
	}}, side+"-word", "the `TYPE` of a raw "+side+"'s words, such as s16le, u8, s24be or, for I and Q, cs32")
}

// inputFlags say what an input file may not say of itself.
type inputFlags struct{ samples.ReadOptions }

func (f *inputFlags) addTo(cmd *cobra.Command, formats []samples.Format) {
	addChoiceFlag(cmd, &f.Format, "input-format", "the input's `FORMAT`, if its name does not tell", formats...)
	addWordFlag(cmd, &f.Word, &f.Format, "input")
	addChoiceFlag(cmd, &f.Decimal, "decimal", "the decimal `MARK` of a text input", text.Point, text.Comma)
	cmd.Flags().Var(&checkedFlag{take: func(name string) error {
		if f.Radix = text.RadixOf(name); f.Radix == 0 {
			return errors.New("choose 2, 8, 10 or 16")
		}
		return nil
	}}, "radix", "the `RADIX` of a text input that states none: 2, 8, 10 or 16")
	cmd.Flags().Var(&checkedFlag{take: func(text string) error {
		if f.WordBits, _ = strconv.Atoi(text); f.WordBits < 1 || f.WordBits > samples.MaxWordBits {
			return fmt.Errorf("write a number from 1 to %d", samples.MaxWordBits)
		}
		return nil
	}}, "word-bits", "the words of a memory file or a capture are two's complement of `BITS`")
}

// addSignalTo adds the flags of a file of samples.
func (f *inputFlags) addSignalTo(cmd *cobra.Command) {
	f.addTo(cmd, sampleFormats)
	cmd.Flags().Var(&checkedFlag{take: func(text string) error {
		if f.AllChannels, f.Channel = text == "all", nil; f.AllChannels {
			return nil
		}
		n, err := strconv.ParseUint(text, 10, 30)
		if err != nil {
			return errors.New("write a number from 0, or all")
		}
		f.Channel = new(int(n))
		return nil
	}}, "channel", "read only channel or column `N` of the input, from 0; all takes one for each of hardware.streams")
}

// addCodesTo adds the flags of a file of samples that are a core's codes.
func (f *inputFlags) addCodesTo(cmd *cobra.Command) {
	f.addSignalTo(cmd)
	cmd.Flags().BoolVar(&f.Rescale, "rescale", false, "scale the samples of a WAV or a radio's recording, or a picture's pixels, so that the file's full scale is that of input.bits")
}

// spellingFlags say how a file writes its numbers, which a picture says itself.
var spellingFlags = []string{"input-format", "input-word", "decimal", "radix", "word-bits"}

// warnOfIdleFlags names those of some flags that were given, and why they do nothing.
func warnOfIdleFlags(cmd *cobra.Command, why string, flags ...string) {
	for _, flag := range flags {
		if cmd.Flags().Changed(flag) {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: --%s has no effect %s\n", flag, why)
		}
	}
}

func (f *inputFlags) options(cmd *cobra.Command) samples.ReadOptions {
	options := f.ReadOptions
	options.Notes = cmd.ErrOrStderr()
	return options
}

func (f *inputFlags) readTaps(cmd *cobra.Command, path string) (source string, filters taps.Filters, err error) {
	err = readInput(cmd, path, func(name string, in io.Reader) (err error) {
		source = name
		filters, err = taps.Read(name, in, f.options(cmd))
		return err
	})
	return source, filters, err
}
