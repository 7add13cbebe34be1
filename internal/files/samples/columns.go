package samples

import "fmt"

// settleColumns decides what the columns of a table are, and sets the layout's
// streams to suit. lone says that the table has one row, which may be a whole signal.
func (r *Reader) settleColumns(width int64, lone bool) error {
	l, channels, parts := &r.Layout, int64(len(r.Layout.Formats)), int64(r.Layout.parts())
	switch pick := r.options.Channel; {
	case pick != nil:
		if l.Streams = 1; int64(*pick) >= width {
			return errNoChannel(width, *pick)
		} else if int64(*pick)+parts > width {
			return fmt.Errorf("%s, so no Q follows --channel %d; name the column of I, from 0", countColumns(width), *pick)
		}
	case r.options.AllChannels:
		if width != int64(l.columns()) {
			return fmt.Errorf("%s, but --channel all needs %d, for hardware.streams = %d", countColumns(width), l.columns(), l.Signals())
		}
	case l.Subbands && width == int64(l.columns()):
	case l.Subbands && width != channels:
		return l.errNoBlock(width)
	case !l.Subbands && l.Streams > 1 && width == int64(l.columns()) && width == channels:
		r.note("each row is read as a block of one signal; if the columns are the %d streams, add --channel all", l.Streams)
		l.Streams = 1
	case !l.Subbands && width == int64(l.columns()):
	case l.Subbands, width == parts, width == channels, lone && width%parts == 0:
		l.Streams = 1
	case l.Complex:
		return fmt.Errorf("%s, but the input is complex; write I and Q in each row, or a block of %d codes a row, or pick the column of I with --channel", countColumns(width), channels)
	default:
		return fmt.Errorf("%s; write one sample a row, or a block of %d a row, or pick a column with --channel", countColumns(width), channels)
	}
	return nil
}

// settleWords is settleColumns for binary rows. Where words are complex, --channel counts pairs.
func (r *Reader) settleWords(s *wordSource, lone bool) error {
	if pick := r.options.Channel; pick != nil && s.word.Complex && int64(*pick) >= s.columns/2 {
		return errNoChannel(s.columns/2, *pick)
	}
	return r.settleColumns(s.columns, lone)
}

func errNoChannel(width int64, channel int) error {
	return fmt.Errorf("%s, so there is no --channel %d; they count from 0", countColumns(width), channel)
}

func (l Layout) errNoBlock(width int64) error {
	if l.Complex {
		return fmt.Errorf("%s, but the bank has %d complex channels; write a block of subbands a row, as I0, Q0, I1, Q1 and so on", countColumns(width), l.span())
	}
	return fmt.Errorf("%s, but the bank has %d channels; write a block of subbands a row", countColumns(width), l.span())
}

// settleFlat is settleColumns for a file that has no rows.
func (r *Reader) settleFlat() error {
	if r.options.Channel != nil && *r.options.Channel != 0 {
		return fmt.Errorf("%s: the file has no columns for --channel to pick from; leave it out", r.name)
	}
	if !r.options.AllChannels {
		if r.Layout.Streams > 1 {
			r.note("read as one signal; if it holds the %d streams in turn, add --channel all", r.Layout.Streams)
		}
		r.Layout.Streams = 1
	}
	return nil
}

func countColumns(n int64) string {
	if n == 1 {
		return "1 column"
	}
	return fmt.Sprintf("%d columns", n)
}
