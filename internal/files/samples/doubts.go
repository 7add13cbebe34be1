package samples

import (
	"strconv"

	"github.com/fbhdl/fbhdl/internal/files/text"
)

// Fewer rows than this show a pattern by chance.
const patternRows = 4

// doubts watches for a table that is valid, but may well mean something else.
type doubts struct {
	rows int
	// Each of these is set by the first row that rules a reading out.
	notIndexed, notDecimals bool
	firstIndex              int
	negative, fraction      bool // in the first column; in the second
	numbered                bool // the first row is 0, 1, 2 and the second does not go on
}

func (d *doubts) see(rows *text.Table) {
	cells := rows.Cells
	switch d.rows++; d.rows {
	case 1:
		d.numbered = len(cells) > 2 && rows.Header == nil
		for i := 0; d.numbered && i < len(cells); i++ {
			d.numbered = cells[i] == strconv.Itoa(i)
		}
		if cells[0] == "1" {
			d.firstIndex = 1
		}
	case 2:
		d.numbered = d.numbered && cells[0] != strconv.Itoa(len(cells))
	}
	d.notIndexed = d.notIndexed || len(cells) < 2 || cells[0] != strconv.Itoa(d.firstIndex+d.rows-1)
	d.notDecimals = d.notDecimals || len(cells) != 2 || !rows.SplitAtCommas() || cells[0] == "" || cells[1][0] == '-'
	if !d.notDecimals {
		d.negative, d.fraction = d.negative || cells[0][0] == '-', d.fraction || cells[1] != "0"
	}
}

func (d *doubts) tell(r *Reader) {
	switch {
	case d.numbered && d.rows > 1:
		r.note("the first row counts from 0 and is read as data; remove it if it only numbers the columns")
	case d.rows < patternRows || r.Layout.Subbands:
	case r.Layout.Complex:
		if !d.notIndexed {
			r.note("the first column counts the rows and is read as I; if it is an index, add a column for Q, and --channel 1")
		}
	case !d.notIndexed:
		r.note("the first column counts the rows and is read as samples; if it is an index, add --channel 1")
	case !d.notDecimals && (d.negative || !d.fraction):
		r.note("each row is read as two samples; if the commas are decimal marks, add --decimal comma")
	}
	*d = doubts{}
}
