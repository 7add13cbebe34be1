package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

var (
	sampleEndings  = strings.Fields(".csv .wav .npy .hex .memb .coe .mif .raw .wave .mem .memh .vmem .bin .pcm .cs8 .cu8 .cs16 .sc16 .cf32 .fc32 .cfile .sigmf-meta .sigmf-data .sigmf")
	tapEndings     = strings.Fields(".csv .json .npy .coe .fcf")
	tileEndings    = strings.Fields(".npy .csv .png .pgm .ppm .pnm")
	pictureEndings = strings.Fields(".png .pgm .ppm .pnm .pbm .pam .jpg .jpeg .jp2 .j2k .jxl .tif .tiff .bmp .gif .webp .avif .heic .exr .dcm .fits")

	// namedEndings promise a format. Any other, such as .txt or .dat, suits every output.
	namedEndings = slices.Concat(sampleEndings, tapEndings, pictureEndings, strings.Fields(`
		.hcl .html .htm .xml .svg .pdf .eps .ps .md .tex .doc .docx .rtf .yaml .yml .toml .jsonl
		.tsv .xls .xlsx .ods .mat .npz .h5 .hdf5 .nc .pkl .pickle .pt .parquet .feather .arrow .rds .tdms .db .sqlite
		.flac .mp3 .ogg .opus .aac .m4a .aif .aiff .au .caf .wma .w64 .mp4 .avi .y4m .yuv
		.c .h .cc .cpp .hpp .inc .py .m .jl .go .rs .js .tcl .v .vh .sv .svh .vhd .vhdl .sdc .xdc
		.vcd .fst .ghw .ihex .ihx .mcs .srec .s19 .mi .elf .bit .gz .bz2 .xz .zst .zip .7z .tar .tgz`))
)

func hasExtension(path string, extensions ...string) bool {
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(path)))
}

// checkExtension refuses a file whose name promises a format other than those written.
func checkExtension(path string, written ...string) error {
	if hasExtension(path, written...) || !hasExtension(path, namedEndings...) {
		return nil
	}
	const mostListed = 8 // the rest are other spellings
	return fmt.Errorf("cannot write %s, since this output has no %s format; name a %s file", path, filepath.Ext(path), orList(written[:min(len(written), mostListed)]))
}

// checkOutputNames checks the outputs that have one format, before any command starts work.
func checkOutputNames(cmd *cobra.Command, args []string) error {
	written := map[string][]string{"html": {".html", ".htm"}, "junit": {".xml"}, "stream": {".bin", ".raw", ".bit"}}
	if cmd.Name() == "import" || cmd.HasParent() && cmd.Parent().Name() == "design" {
		written["output"] = []string{".hcl"}
	}
	inputs := slices.Clone(args)
	for _, name := range []string{"from", "train", "input"} {
		if flag := cmd.Flags().Lookup(name); flag != nil {
			inputs = append(inputs, flag.Value.String())
		}
	}
	for _, name := range []string{"output", "html", "junit", "stream"} {
		// An output that is also an input has its command's own, plainer error.
		if flag := cmd.Flags().Lookup(name); flag != nil && written[name] != nil && checkOutput(flag.Value.String(), inputs...) == nil {
			if err := checkExtension(flag.Value.String(), written[name]...); err != nil {
				return err
			}
		}
	}
	return nil
}
