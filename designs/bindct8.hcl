# T. D. Tran, "M-Channel Linear Phase Perfect Reconstruction Filter Bank With
# Rational Coefficients" (2002), design example 3 and Table II.
#
# A fast 8-point DCT with every rotation replaced by dyadic lifts.
locals {
  # Sums go to lanes 0 to 3, differences to lanes 7 to 4.
  fold = [for i in range(4) : butterfly(i, 7 - i)]

  # The even coefficients: a 4-point DCT of the sums.
  even = [
    [for i in range(2) : butterfly(i, 3 - i)],
    [lift(0, 1, 1), lift(1, 0, -1/2)],   # coefficients 0 and 4
    [lift(2, 3, -3/8), lift(3, 2, 3/8)], # 6 and 2
  ]

  # The odd coefficients, from the differences.
  odd = [
    [lift(5, 6, -7/16), lift(6, 5, 11/16), lift(5, 6, -3/8)], # a turn of pi/4
    [butterfly(4, 5), butterfly(7, 6)],
    [lift(5, 7, -3/16), lift(7, 5, 3/16)], # coefficients 7 and 1
    [lift(4, 6, 7/8), lift(6, 4, -1/2)],   # 5 and 3
  ]
}

bank "bindct8" {
  description = "Tran's binDCT: an 8-point DCT of shifts and adds"
  channels    = 8

  input {
    bits = 8
  }

  steps = [
    local.fold,
    local.even,
    local.odd,
    order([0, 7, 3, 6, 1, 4, 2, 5]), # by rising frequency
  ]
}
