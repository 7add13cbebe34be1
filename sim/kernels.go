package sim

// These loops take nearly all of the time. The Go compiler does not unroll, so
// most handle four codes a turn. Two stay out of line to keep their registers.

// spread returns the bitwise or of each code's distance above lo. A format's
// range is a power of two, so this is within it only if every code is.
func spread(codes []int64, lo int64) uint64 {
	var all int64
	for ; len(codes) >= 4; codes = codes[4:] {
		all |= (codes[0] - lo) | (codes[1] - lo) | ((codes[2] - lo) | (codes[3] - lo))
	}
	for _, code := range codes {
		all |= code - lo
	}
	return uint64(all)
}

// split deals blocks of codes out to their lanes.
func split(lanes [][]int64, codes []int64, blocks int) {
	stride, lane := len(lanes), 0
	for ; lane+4 <= stride; lane += 4 {
		splitFour(lanes[lane][:blocks], lanes[lane+1], lanes[lane+2], lanes[lane+3], codes[lane:], stride)
	}
	for ; lane < stride; lane++ {
		buffer := lanes[lane][:blocks]
		for n := range buffer {
			buffer[n] = codes[n*stride+lane]
		}
	}
}

//go:noinline
func splitFour(a, b, c, d, codes []int64, stride int) {
	b, c, d = b[:len(a)], c[:len(a)], d[:len(a)]
	for n := range a {
		four := codes[n*stride : n*stride+4]
		a[n], b[n], c[n], d[n] = four[0], four[1], four[2], four[3]
	}
}

// join undoes split.
func join(codes []int64, lanes [][]int64, blocks int) {
	stride, lane := len(lanes), 0
	for ; lane+4 <= stride; lane += 4 {
		joinFour(lanes[lane][:blocks], lanes[lane+1], lanes[lane+2], lanes[lane+3], codes[lane:], stride)
	}
	for ; lane < stride; lane++ {
		for n, code := range lanes[lane][:blocks] {
			codes[n*stride+lane] = code
		}
	}
}

//go:noinline
func joinFour(a, b, c, d, codes []int64, stride int) {
	b, c, d = b[:len(a)], c[:len(a)], d[:len(a)]
	for n := range a {
		four := codes[n*stride : n*stride+4]
		four[0], four[1], four[2], four[3] = a[n], b[n], c[n], d[n]
	}
}

func lifts(to, from []int64, weight, bias int64, shift uint) {
	to, shift = to[:len(from)], shift&63
	n := 0
	for ; n < len(from)-3; n += 4 {
		to[n] += (from[n]*weight + bias) >> shift
		to[n+1] += (from[n+1]*weight + bias) >> shift
		to[n+2] += (from[n+2]*weight + bias) >> shift
		to[n+3] += (from[n+3]*weight + bias) >> shift
	}
	for ; n < len(from); n++ {
		to[n] += (from[n]*weight + bias) >> shift
	}
}

func butterflies(a, b []int64) {
	b = b[:len(a)]
	n := 0
	for ; n < len(a)-3; n += 4 {
		a[n], b[n] = a[n]+b[n], a[n]-b[n]
		a[n+1], b[n+1] = a[n+1]+b[n+1], a[n+1]-b[n+1]
		a[n+2], b[n+2] = a[n+2]+b[n+2], a[n+2]-b[n+2]
		a[n+3], b[n+3] = a[n+3]+b[n+3], a[n+3]-b[n+3]
	}
	for ; n < len(a); n++ {
		a[n], b[n] = a[n]+b[n], a[n]-b[n]
	}
}

func halfToOdd(code int64) int64 { return code>>1 | code&1 }

func unbutterflies(a, b []int64) {
	b = b[:len(a)]
	for n, code := range a {
		a[n], b[n] = (code+b[n])>>1, (code-b[n])>>1
	}
}
