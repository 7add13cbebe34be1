# The 8×8 DCT of JPEG and MPEG (ITU-T T.81, A.3.3), within the limits of IEEE 1180 in both
# directions. A block goes in row by row, and its coefficients leave row by row. Nine bits
# hold MPEG's differences; for JPEG's pixels, set input.bits = 8 and input.level_shift = true.
#
# The steps are the flow graph of Loeffler, Ligtenberg and Moschytz (ICASSP 1989), whose gain
# is √8. Coefficients 0 and 4 of a line then need no product, and so are exact.
locals {
  c = sqrt(2) * cos(pi / 8)
  s = sqrt(2) * sin(pi / 8)
}

bank "jpeg_dct" {
  description = "The 8×8 DCT of JPEG and MPEG, within the limits of IEEE 1180"
  channels    = 64

  square {
    side = 8
    gain = 1/8
    # A row's results then fit the 16 bits of a small block RAM.
    fraction_bits = 4
  }

  input {
    bits = 9
  }

  arithmetic {
    fraction_bits    = 4
    coefficient_bits = 13
  }

  output {
    bits          = input.bits + 3
    fraction_bits = 0
  }

  hardware {
    samples_per_clock = 1
  }

  steps = [
    [for n in range(4) : butterfly(n, 7 - n)],

    # The even coefficients. A rotation with a gain of √2 is a doubling and three lifts.
    butterfly(0, 3), butterfly(2, 1), butterfly(0, 2),
    scale(1, 2),
    # This coefficient comes out short, so its products are often halves.
    lift(3, 1, (local.c / 2 - 1) / local.s, { rounding = "half_odd" }),
    lift(1, 3, local.s),
    lift(3, 1, (local.c - 1) / local.s),

    # The odd ones.
    rotate(4, 7, 3 * pi / 16), rotate(5, 6, pi / 16),
    butterfly(4, 6), butterfly(7, 5), butterfly(7, 4),
    scale(5, sqrt(2)), scale(6, sqrt(2)),

    order([0, 7, 3, 5, 2, 6, 1, 4]),
  ]
}
