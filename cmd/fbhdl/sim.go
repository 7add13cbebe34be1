package main

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/internal/files/image"
	"github.com/fbhdl/fbhdl/internal/files/samples"
	"github.com/fbhdl/fbhdl/internal/output/picture"
	"github.com/fbhdl/fbhdl/internal/output/stream"
)

type simCommand struct {
	set            settings
	output         string
	inverse, align bool
	beats          bool
	input          inputFlags
	write          samples.WriteOptions
}

func newSim() *cobra.Command {
	var c simCommand
	cmd := &cobra.Command{
		Use:   "sim DESIGN INPUT",
		Short: "Run the bit-accurate golden model on a sample file or a picture",
		Long: `Print what the core emits for INPUT followed by enough zeros to flush it.

INPUT holds integer codes, as CSV, WAV, .npy, raw words, a memory file (.coe, .mif,
$readmemh or $readmemb) or a logic analyser's CSV; - is standard input. Samples
come one a row or a block a row. Subbands are a block a row, a channel a column.
The output is CSV unless its name or a flag says otherwise.
A transmultiplexer takes symbols, laid out as subbands, and gives samples.

A PGM, PPM or PNG picture gives its subbands as tiles, the lowpass at top left:
codes in CSV or -o FILE.npy, or -o FILE.png to look at. --inverse takes those
codes back to a picture.`,
		Example: `  fbhdl sim legall53 samples.csv -o subbands.csv
  fbhdl sim legall53 subbands.csv --inverse --align
  fbhdl sim legall53 stereo.wav --channel 0 --set input.bits=16 -o subbands.npy
  seq 0 15 | fbhdl sim bindct8 -
  fbhdl sim legall53 photo.png --set tree.levels=3 -o tiles.npy
  fbhdl sim legall53 tiles.npy --set tree.levels=3 --inverse -o back.png`,
		Args:    operands("DESIGN", "INPUT"),
		PreRunE: c.check,
		RunE:    action(c.run),
	}
	c.set.addTo(cmd)
	addOutputFlag(cmd, &c.output)
	cmd.Flags().BoolVar(&c.inverse, "inverse", false, "run the second core: synthesis, or a transmultiplexer's demodulator")
	cmd.Flags().BoolVar(&c.align, "align", false, "with --inverse, drop the bank's delay from the start")
	cmd.Flags().BoolVar(&c.beats, "beats", false, "list a picture's coefficients as CSV, in the order that image.sequence = coarse_first takes them")
	c.input.addCodesTo(cmd)
	addChoiceFlag(cmd, &c.write.Format, "output-format", "the output's `FORMAT`, if its name does not tell", sampleFormats...)
	addWordFlag(cmd, &c.write.Word, &c.write.Format, "output")
	cmd.Flags().IntVar(&c.write.SampleRate, "sample-rate", 0, "the signal's rate in `HZ`, for a WAV or SigMF output (default: the input's, or for a WAV 48000)")
	return cmd
}

func (c *simCommand) check(cmd *cobra.Command, args []string) error {
	if c.align && !c.inverse {
		return errors.New("--align applies to the reconstructed samples; add --inverse")
	}
	if rate := c.write.SampleRate; cmd.Flags().Changed("sample-rate") && (rate < 1 || rate > 1<<30) {
		return errors.New("--sample-rate must be from 1 to 2^30 hertz")
	}
	if samples.FormatOf(c.output, "") == samples.SigMF && !cmd.Flags().Changed("output-format") {
		c.write.Format = samples.SigMF // although --output-word implies raw
	}
	if c.write.Format = samples.FormatOf(c.output, c.write.Format); c.write.Word.Bytes != 0 && c.write.Format != samples.Raw && c.write.Format != samples.SigMF {
		return errors.New("--output-word applies to the raw format; leave it out")
	}
	if c.beats && (c.inverse || c.write.Format != samples.CSV || namesPicture(c.output)) {
		return errors.New("--beats lists what the analysis gives, as CSV; leave out --inverse, and name a .csv file")
	}
	if c.formatIsNamed(cmd) && c.write.Format != samples.CSV && namesPicture(c.output) {
		return fmt.Errorf("%s is a picture's name; choose another, or leave out --output-format and --output-word", c.output)
	}
	// Whether a picture's name will do depends on the input.
	if !hasExtension(c.output, pictureEndings...) {
		if err := c.checkSignalName(cmd); err != nil {
			return err
		}
	}
	if c.write.Format == samples.SigMF {
		meta, data, err := samples.SigMFPaths(c.output)
		return cmp.Or(err, checkOutput(meta, args...), checkOutput(data, args...))
	}
	return checkOutput(c.output, args...)
}

func (c *simCommand) formatIsNamed(cmd *cobra.Command) bool {
	return cmd.Flags().Changed("output-format") || cmd.Flags().Changed("output-word")
}

func (c *simCommand) checkSignalName(cmd *cobra.Command) error {
	if err := checkExtension(c.output, sampleEndings...); err != nil && !c.formatIsNamed(cmd) {
		return fmt.Errorf("%w, or give --output-format", err)
	}
	return nil
}

func (c *simCommand) run(cmd *cobra.Command, args []string) error {
	d, err := c.set.open(args[0])
	if err != nil {
		return err
	}
	stated, err := picture.StatedBy(d.File, d.builtIn)
	if err != nil {
		return err
	}
	return peekInput(cmd, args[1], func(name string, head []byte, in *bufio.Reader) error {
		job := imageJob{cmd: cmd, design: d, stated: stated, input: pictureInput(cmd, name), in: in, output: c.output, format: c.write.Format, options: c.input.options(cmd)}
		job.inverse, job.beats = c.inverse, c.beats
		isPicture, isArray := image.IsPicture(head), binary.MarksNPY(head)
		switch {
		case isPicture && c.inverse:
			return fmt.Errorf("%s is a picture, but --inverse takes the subbands' codes; give the .npy or CSV file that sim wrote", name)
		case isPicture:
			return job.analysePicture()
		case c.inverse && (stated.Image || namesPicture(c.output)):
			return job.synthesise()
		case c.inverse && isArray && c.holdsTiles(d, in):
			fmt.Fprintf(cmd.ErrOrStderr(), "%s: the array has no column for each channel, so it is read as a picture's tiles\n", name)
			return job.synthesise()
		case stated.Image:
			return job.analyseCodes()
		case c.beats:
			return fmt.Errorf("--beats orders a picture's coefficients; if %s holds a picture's codes, add --set image.boundary=symmetric", name)
		case namesPicture(c.output):
			return fmt.Errorf("a signal cannot be written as a picture; if %s holds a picture's codes, add --set image.boundary=symmetric", name)
		}
		return c.runSignal(cmd, d, name, in)
	})
}

// holdsTiles reports whether an array is no table of a signal's subbands, and so a picture's.
func (c *simCommand) holdsTiles(d design, in *bufio.Reader) bool {
	head, _ := in.Peek(in.Size())
	h, err := binary.ReadNPYHeader(bytes.NewReader(head))
	if err != nil || h.Type.Complex || len(h.Shape) != 2 && len(h.Shape) != 3 {
		return false
	}
	bank, err := d.load()
	if err == nil && bank.NoInverse {
		return false
	}
	if err != nil || bank.Complex || len(h.Shape) == 3 {
		return err != nil || !bank.Complex
	}
	channels := int64(bank.Analysis.Channels())
	return h.Shape[1] != channels && h.Shape[1] != channels*int64(bank.Hardware.Streams) && h.Shape[0] != channels && bank.Frames == nil
}

func (c *simCommand) runSignal(cmd *cobra.Command, d design, name string, in io.Reader) error {
	if err := c.checkSignalName(cmd); err != nil {
		return err
	}
	bank, err := d.load()
	if err != nil {
		return err
	}
	side, inverse := bank.Sides()
	if c.inverse {
		side = inverse
	}
	if err := checkSide(bank, side, "leave out --inverse"); err != nil {
		return err
	}
	layout, options := samples.InputOf(bank, side), c.write
	run := func(r *samples.Reader, w *samples.Writer) error {
		return stream.Run(cmd.Context(), bank.Graph(side), r, w)
	}
	if bank.Frames != nil {
		// Each signal is one frame, which has no delay to align.
		program := bank.Program(side)
		layout.Formats = program.Inputs[0].Formats
		run = func(r *samples.Reader, w *samples.Writer) error { return stream.RunFrames(program, r, w) }
	} else if c.align {
		options.Skip = bank.Delay
	}
	r, err := samples.Open(name, in, layout, c.input.options(cmd))
	if err != nil {
		return err
	}
	defer r.Close()
	output := samples.OutputOf(bank, side, r.Layout.Streams)
	if options.Format != samples.WAV && options.Format != samples.SigMF {
		warnOfIdleFlags(cmd, "unless the output is a WAV or SigMF", "sample-rate")
		if !r.Rescalable && !options.Rescales(output) {
			warnOfIdleFlags(cmd, "without a WAV or a picture", "rescale")
		}
	}
	options.SampleRate, options.Rescale, options.Notes = cmp.Or(options.SampleRate, r.SampleRate), c.input.Rescale, cmd.ErrOrStderr()
	write := func(out io.Writer) error {
		return samples.Write(out, output, options, func(w *samples.Writer) error { return run(r, w) })
	}
	if options.Format != samples.SigMF {
		return writeOutput(cmd, c.output, write)
	}
	metadata, err := samples.SigMFMetadata(output, options)
	if err != nil {
		return err
	}
	meta, data, _ := samples.SigMFPaths(c.output)
	// Inside the other write, so that neither file appears unless both can.
	return writeOutput(cmd, meta, func(out io.Writer) error {
		if _, err := out.Write(metadata); err != nil {
			return err
		}
		return writeOutput(cmd, data, write)
	})
}
