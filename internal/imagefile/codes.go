package imagefile

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/fbhdl/fbhdl/internal/npy"
	"github.com/fbhdl/fbhdl/internal/picture"
	"github.com/fbhdl/fbhdl/internal/plaintext"
	"github.com/fbhdl/fbhdl/internal/samples"
	"github.com/fbhdl/fbhdl/internal/table"
	"github.com/fbhdl/fbhdl/ir"
)

// planeMark starts the comment above each plane of a CSV file that has several.
const planeMark = "# plane "

// ReadCodes reads planes of codes from a .npy or CSV file, which it tells by content.
// A header that it skips is mentioned on notes.
func ReadCodes(name string, r io.Reader, notes io.Writer) ([]picture.Plane, error) {
	in := bufio.NewReader(r)
	if head, _ := in.Peek(HeadLength); npy.Marks(head) {
		planes, err := readNPY(in)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return planes, nil
	}
	text, err := readText(name, in)
	if err != nil {
		return nil, err
	}
	return readCSV(name, text, notes)
}

// decoded follows the byte-order mark that Windows puts before text, if there is one.
func decoded(r io.Reader) io.Reader {
	return transform.NewReader(r, unicode.BOMOverride(transform.Nop))
}

// readText returns UTF-8 with LF line ends.
func readText(name string, r io.Reader) (string, error) {
	var text strings.Builder
	for lines := plaintext.NewLines(name, r); ; {
		line, err := lines.Next()
		if err == io.EOF {
			return text.String(), nil
		} else if err != nil {
			return "", err
		}
		text.WriteString(line + "\n")
	}
}

func rowsOf(width int) samples.Layout {
	return samples.Layout{Formats: slices.Repeat([]ir.Format{{Bits: 64, Signed: true}}, width)}
}

// firstRowWidth leaves any error to the reader of the codes.
func firstRowWidth(text string) int {
	rows := table.NewReader("", strings.NewReader(text), "", io.Discard)
	_ = rows.Next()
	return max(len(rows.Cells), 1)
}

func readCSV(name, text string, notes io.Writer) ([]picture.Plane, error) {
	width := firstRowWidth(text)
	r, err := samples.Open(name, strings.NewReader(text), rowsOf(width), samples.ReadOptions{Format: samples.CSV, Notes: notes})
	if err != nil {
		return nil, err
	}
	defer r.Close()
	var codes []int64
	for code := (samples.Code{}); ; codes = append(codes, code.Int64()) {
		if code, err = r.Read(); err == io.EOF {
			break
		} else if err != nil {
			return nil, err
		}
	}
	height, count := len(codes)/width, max(strings.Count("\n"+text, "\n"+planeMark), 1)
	switch {
	case len(codes)%width != 0:
		return nil, fmt.Errorf("%s: the last row has %d of %d columns; give every row the same number", name, len(codes)%width, width)
	case height%count != 0:
		return nil, fmt.Errorf("%s: %d rows do not make %d planes of one height; give every plane the same number", name, height, count)
	}
	var planes []picture.Plane
	for part := range slices.Chunk(codes, len(codes)/count) {
		planes = append(planes, picture.Plane{Width: width, Height: height / count, Codes: part})
	}
	return planes, nil
}

// WriteCSV writes a row of codes a line. Several planes follow each other, each under
// a comment.
func WriteCSV(w io.Writer, planes []picture.Plane) error {
	out := bufio.NewWriter(w)
	for i, plane := range planes {
		if len(planes) > 1 {
			fmt.Fprintf(out, "%s%d\n", planeMark, i)
		}
		for j, code := range plane.Codes {
			end := byte(',')
			if (j+1)%plane.Width == 0 {
				end = '\n'
			}
			out.Write(append(strconv.AppendInt(out.AvailableBuffer(), code, 10), end))
		}
	}
	return out.Flush()
}
