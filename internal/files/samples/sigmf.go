package samples

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/fbhdl/fbhdl/internal/files/binary"
	"github.com/fbhdl/fbhdl/internal/files/disk"
	"github.com/fbhdl/fbhdl/internal/files/text"
)

const (
	sigmfMeta, sigmfData, sigmfArchive = ".sigmf-meta", ".sigmf-data", ".sigmf"

	sigmfVersion     = "1.2.2"
	maxMetadataBytes = 64 << 20
)

var sigmfType = regexp.MustCompile(`^[cr](?:[iu]8(?:_le|_be)?|(?:[iu](?:16|32)|f(?:32|64))_[lb]e)$`)

// sigmfMetadata is the part of a .sigmf-meta file that says where the samples are.
type sigmfMetadata struct {
	Global struct {
		Datatype      string  `json:"core:datatype"`
		Version       string  `json:"core:version"`
		SampleRate    float64 `json:"core:sample_rate,omitempty"`
		Channels      *uint32 `json:"core:num_channels,omitempty"`
		Dataset       string  `json:"core:dataset,omitempty"`
		TrailingBytes uint32  `json:"core:trailing_bytes,omitempty"`
		Extensions    []struct {
			Name     string `json:"name"`
			Optional bool   `json:"optional"`
		} `json:"core:extensions,omitempty"`
	} `json:"global"`
	Captures    []sigmfCapture `json:"captures"`
	Annotations []struct{}     `json:"annotations"`
}

type sigmfCapture struct {
	SampleStart float64 `json:"core:sample_start"`
	HeaderBytes uint32  `json:"core:header_bytes,omitempty"`
}

// SigMFPaths returns the two files of a recording, given the name of either.
func SigMFPaths(path string) (meta, data string, err error) {
	extension := filepath.Ext(path)
	switch base := strings.TrimSuffix(path, extension); extension {
	case sigmfMeta, sigmfData:
		return base + sigmfMeta, base + sigmfData, nil
	case sigmfArchive:
		return "", "", fmt.Errorf("%s names a SigMF archive, which tar packs and unpacks; name the %s file", path, sigmfMeta)
	}
	return "", "", fmt.Errorf("%s: a SigMF recording is two files; name one that ends in %s or %s", path, sigmfMeta, sigmfData)
}

func (r *Reader) openSigMF(in io.Reader) error {
	metaPath, dataPath, err := SigMFPaths(r.name)
	if err != nil {
		return err
	}
	if r.name != metaPath {
		file, err := os.Open(metaPath)
		if err != nil {
			return fmt.Errorf("%s: the samples need their metadata: %w", r.name, disk.Cannot("read", metaPath, err))
		}
		defer file.Close()
		in = file
	}
	m, t, err := readSigMF(in)
	if err != nil {
		return fmt.Errorf("%s: %w", metaPath, err)
	}
	if m.Global.Dataset != "" {
		dataPath = filepath.Join(filepath.Dir(metaPath), m.Global.Dataset)
	}
	if r.beside, err = os.Open(dataPath); err != nil {
		return fmt.Errorf("%s: the metadata need their samples: %w", metaPath, disk.Cannot("read", dataPath, err))
	}
	info, err := r.beside.Stat()
	if err != nil {
		return disk.Cannot("read", dataPath, err)
	}
	for _, e := range m.Global.Extensions {
		if !e.Optional {
			r.note("the extension %q is marked as needed, and is not applied", text.Shorten(e.Name))
		}
	}
	if len(m.Captures) > 1 {
		r.note("the %d captures are read as one signal", len(m.Captures))
	}
	start, channels := int64(m.Captures[0].HeaderBytes), int64(*m.Global.Channels)
	data := io.NewSectionReader(r.beside, start, max(info.Size()-start-int64(m.Global.TrailingBytes), 0))
	s := r.newWordSource(bufio.NewReaderSize(data, HeadLength), t, channels)
	s.name, s.errLength = dataPath, fmt.Errorf("the file ends inside a sample; is it cut short, or is core:datatype not %s?", m.Global.Datatype)
	if r.source = s; r.Layout.Complex && !t.Complex {
		return fmt.Errorf("%s: core:datatype is %s, which is real, but the input is complex; save it with a Q of zero", metaPath, m.Global.Datatype)
	}
	if err := r.takeRecording(s); err != nil {
		return err
	}
	if channels == 1 {
		r.SampleRate = int(math.Round(m.Global.SampleRate))
		return r.settleFlat()
	}
	r.SampleRate = int(math.Round(m.Global.SampleRate * float64(r.Layout.span())))
	if l := r.Layout; !l.Subbands && r.options.Channel == nil {
		if s.columns == int64(l.columns()) {
			return nil
		}
		return fmt.Errorf("%s: the recording has %d channels; pick one with --channel, from 0, or take all with --set hardware.streams=%[2]d", metaPath, channels)
	}
	if err := r.settleWords(s, false); err != nil {
		return fmt.Errorf("%s: core:num_channels is %d: %w", metaPath, channels, err)
	}
	return nil
}

// readSigMF fills in what the metadata leave out: a channel, and a capture.
func readSigMF(in io.Reader) (m sigmfMetadata, t binary.Word, err error) {
	data, err := io.ReadAll(io.LimitReader(in, maxMetadataBytes))
	if err != nil {
		return m, t, err
	}
	data = text.Decode(data)
	err = json.Unmarshal(data, &m)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return m, t, fmt.Errorf("line %d is not JSON: %v", 1+strings.Count(string(data[:syntax.Offset]), "\n"), err)
	} else if value, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return m, t, fmt.Errorf("%s holds a %s, which SigMF does not allow there", cmp.Or(value.Field, "the file"), value.Value)
	} else if err != nil {
		return m, t, err
	}
	g := &m.Global
	if g.Channels = cmp.Or(g.Channels, new(uint32(1))); len(m.Captures) == 0 {
		m.Captures = make([]sigmfCapture, 1)
	}
	for _, c := range m.Captures[1:] {
		if c.HeaderBytes != 0 {
			return m, t, errors.New("a capture after the first has core:header_bytes; save the samples without headers between them")
		}
	}
	switch {
	case !sigmfType.MatchString(g.Datatype):
		return m, t, fmt.Errorf("global's core:datatype is %q; write one such as ci16_le, cf32_le or ru8", text.Shorten(g.Datatype))
	case *g.Channels == 0 || g.SampleRate < 0 || g.SampleRate > 1e12:
		return m, t, errors.New("core:num_channels or core:sample_rate is out of range; mend it, or leave it out")
	case strings.ContainsAny(g.Dataset, `/\`):
		return m, t, errors.New("core:dataset names a folder; give the name of a file that lies beside the metadata")
	}
	t, err = binary.ParseWord(strings.NewReplacer("r", "", "i", "s", "_", "").Replace(g.Datatype))
	return m, t, err
}

// SigMFMetadata returns the file that describes what Write makes of a layout.
// Each column is one of the recording's channels.
func SigMFMetadata(l Layout, options WriteOptions) ([]byte, error) {
	t, err := options.rawWord(l)
	if err != nil {
		return nil, err
	}
	m := sigmfMetadata{Captures: make([]sigmfCapture, 1), Annotations: []struct{}{}}
	g := &m.Global
	t.Complex = false
	g.Datatype = "r"
	if l.Complex {
		g.Datatype = "c"
	}
	if g.Datatype += strings.NewReplacer("s", "i", "le", "_le", "be", "_be").Replace(t.String()); !sigmfType.MatchString(g.Datatype) {
		return nil, fmt.Errorf("SigMF has no words of type %v; choose another --output-word", t)
	}
	g.Version, g.SampleRate = sigmfVersion, float64(options.SampleRate)/float64(l.span())
	if channels := l.columns() / l.parts(); channels > 1 {
		g.Channels = new(uint32(channels))
	}
	data, err := json.MarshalIndent(m, "", "    ")
	return append(data, '\n'), err
}
