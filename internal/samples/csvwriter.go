package samples

import (
	"bufio"
	"io"
	"math/big"
	"strconv"
)

type csvWriter struct {
	out           *bufio.Writer
	width, column int
}

// NewCSVWriter writes subbands a block a row and samples one a row, with no
// header.
func NewCSVWriter(w io.Writer, layout Layout) Writer {
	width := 1
	if layout.Subbands {
		width = len(layout.Formats)
	}
	return &csvWriter{out: bufio.NewWriterSize(w, 1<<16), width: width}
}

func (w *csvWriter) Write(code *big.Int) error {
	text := w.out.AvailableBuffer()
	if code.IsInt64() {
		text = strconv.AppendInt(text, code.Int64(), 10)
	} else {
		text = code.Append(text, 10)
	}
	end := byte(',')
	if w.column++; w.column == w.width {
		end, w.column = '\n', 0
	}
	_, err := w.out.Write(append(text, end))
	return err
}

func (w *csvWriter) Flush() error { return w.out.Flush() }
