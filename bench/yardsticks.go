package main

// plainBinDCT8 is Tran's binDCT for 8-bit samples, 8 a clock.
func plainBinDCT8(name string) yardstick {
	p := newPipeline(8, 8)
	for i := range 4 {
		p.butterfly(i, 7-i)
	}

	p.butterfly(0, 3)
	p.butterfly(1, 2)
	p.lift(0, 1, 1, 0)
	p.lift(1, 0, -1, 1)
	p.lift(2, 3, -3, 3)
	p.lift(3, 2, 3, 3)

	p.lift(5, 6, -7, 4)
	p.lift(6, 5, 11, 4)
	p.lift(5, 6, -3, 3)
	p.butterfly(4, 5)
	p.butterfly(7, 6)
	p.lift(5, 7, -3, 4)
	p.lift(7, 5, 3, 4)
	p.lift(4, 6, 7, 3)
	p.lift(6, 4, -1, 1)
	return p.finish(name, 0, 7, 3, 6, 1, 4, 2, 5)
}
