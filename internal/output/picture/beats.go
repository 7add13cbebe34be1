package picture

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/fbhdl/fbhdl/internal/model/plane"
)

// WriteBeats writes tiles as CSV, a row for each beat that a coarse-first synthesis core
// takes. Planes that are not the components of one frame follow each other as frames.
func (t Transform) WriteBeats(w io.Writer, tiles []plane.Plane) error {
	out, bit := bufio.NewWriter(w), map[bool]int{true: 1}
	fmt.Fprintln(out, "# tid,tuser,tlast,row,column,codes")
	for frame := range slices.Chunk(tiles, t.Plan.Components) {
		beats, err := t.Plan.Beats(frame)
		if err != nil {
			return err
		}
		for b := range beats {
			row := fmt.Appendf(out.AvailableBuffer(), "%d,%d,%d,%d,%d", b.ID, bit[b.First], bit[b.Last], b.Y, b.X)
			for _, code := range b.Codes {
				row = strconv.AppendInt(append(row, ','), code, 10)
			}
			out.Write(append(row, '\n'))
		}
	}
	return out.Flush()
}
