package samples

import (
	"bytes"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/internal/files/text"
)

// Format is a kind of file.
type Format string

// The formats, as flags spell them.
const (
	CSV  Format = "csv"
	WAV  Format = "wav"
	NPY  Format = "npy"
	Hex  Format = "hex"
	MemB Format = "memb"
	COE  Format = "coe"
	MIF  Format = "mif"
	Raw  Format = "raw"
	// These are Raw with the words that they name.
	CS8, CU8, CS16, CF32 Format = "cs8", "cu8", "cs16", "cf32"
	// SigMF is two files: see SigMFPaths.
	SigMF Format = "sigmf"
)

// HeadLength is how much of a file's start tells its format.
const HeadLength = 1 << 16

var extensions = map[string]Format{
	".wav": WAV, ".wave": WAV, ".npy": NPY,
	".hex": Hex, ".mem": Hex, ".memh": Hex, ".vmem": Hex,
	".memb": MemB, ".coe": COE, ".mif": MIF,
	".raw": Raw, ".bin": Raw, ".pcm": Raw,
	".cs8": CS8, ".cu8": CU8, ".cs16": CS16, ".sc16": CS16, ".cf32": CF32, ".fc32": CF32, ".cfile": CF32,
	sigmfMeta: SigMF, sigmfData: SigMF, sigmfArchive: SigMF,
}

// Extensions returns, in order, those that name a format other than CSV.
func Extensions() []string { return slices.Sorted(maps.Keys(extensions)) }

// FormatOf returns the format that is named, or else that of a path's extension, or else CSV.
func FormatOf(path string, named Format) Format {
	if named != "" {
		return named
	}
	if format, ok := extensions[strings.ToLower(filepath.Ext(path))]; ok {
		return format
	}
	return CSV
}

// Detect returns the format that a file's start shows, or else FormatOf.
func Detect(path string, head []byte, named Format) Format {
	head = head[:min(len(head), HeadLength)]
	format := FormatOf(path, named)
	switch {
	case binary.MarksWAV(head):
		return WAV
	case binary.MarksNPY(head):
		return NPY
	case named == Raw, format == SigMF, format.word().Complex, !bytes.Contains(head, []byte("=")):
		return format
	}
	switch text := text.Decode(head); {
	case coeMark.Match(text):
		return COE
	case mifMark.Match(text):
		return MIF
	}
	return format
}

// word returns the word that a format names, or none.
func (f Format) word() binary.Word {
	t, _ := binary.ParseWord(string(f))
	return t
}

// IsMemory reports whether a format is text that lists a memory's words.
func (f Format) IsMemory() bool { return f == Hex || f == MemB || f == COE || f == MIF }
