# The quadrature mirror filters of ITU-T G.722, with its coefficients times 8192. Analysis
# shifts each band right by 14, and synthesis each sample by 11.
locals {
  half = [3, -11, -11, 53, 12, -156, 32, 362, -210, -805, 951, 3876]
  h    = concat(local.half, reverse(local.half))

  even = [for i in range(12) : local.h[2*i]]
  odd  = [for i in range(12) : local.h[2*i + 1]]
}

bank "g722" {
  description = "The two-band QMF of the G.722 speech codec"
  channels    = 2

  input {
    bits = 16
  }

  arithmetic {
    rounding = "floor"
  }

  # At audio rates one adder keeps up, and no DSP block is needed.
  hardware {
    samples_per_clock = 1
    multipliers       = hardware.samples_per_clock > 1/128 ? "dsp" : "shift_add"
  }

  # Lane 1 holds the newer sample. The branches keep every bit, so each band rounds once.
  steps = [
    fir(1, [for i, c in local.even : tap(1, c, -i)]),
    fir(0, [for i, c in local.odd : tap(0, c, -i)]),
    order([1, 0]),
    butterfly(0, 1),
    [for band in range(2) : fir(band, [tap(band, 1/16384)])],
  ]

  synthesis = [
    butterfly(0, 1),
    order([1, 0]),
    fir(0, [for i, c in local.even : tap(0, c/2048, -i)]),
    fir(1, [for i, c in local.odd : tap(1, c/2048, -i)]),
  ]
}
