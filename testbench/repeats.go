package testbench

import (
	"bytes"
	"fmt"
	"hash/maphash"
)

// writeRepeats writes lines of one length in stretches. Each starts with its count of
// lines, and how far back they repeat from. If that is 0, the lines follow.
func writeRepeats(to *bytes.Buffer, text []byte, length, history int) {
	const shortest, tries = 4, 8
	lines, seed := len(text)/length, maphash.MakeSeed()
	stretch := func(from, count int) []byte { return text[from*length:][:count*length] }
	// Each place links to the latest before it that starts the same, counted from 1.
	latest, earlier := map[uint64]int32{}, make([]int32, lines)
	for i := 0; i+shortest <= lines; i++ {
		if i%(16*history) == 0 {
			clear(latest) // to stay small
		}
		key := maphash.Bytes(seed, stretch(i, shortest))
		earlier[i], latest[key] = latest[key], int32(i+1)
	}
	written := 0
	spell := func(end int) {
		if end > written {
			fmt.Fprintln(to, end-written, 0)
			to.Write(stretch(written, end-written))
		}
	}
	for i := 0; i < lines; {
		count, back := 0, 0
		for try, from := 0, int(earlier[i])-1; try < tries && from >= 0 && i-from <= history; try, from = try+1, int(earlier[from])-1 {
			same := 0
			for i+same < lines && bytes.Equal(stretch(from+same, 1), stretch(i+same, 1)) {
				same++
			}
			if same > count {
				count, back = same, i-from
			}
		}
		if count < shortest {
			i++
			continue
		}
		spell(i)
		fmt.Fprintln(to, count, back)
		i += count
		written = i
	}
	spell(lines)
}
