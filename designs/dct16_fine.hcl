# Made by:
#   fbhdl design linear-phase --channels 16 --taps 16 --adders 88 --depth 9 --effort 0.5 -o dct16_fine.hcl
#
# Coding gain 9.438 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    lift(5, 2, -1),
    lift(7, 0, -1),
    lift(4, 3, -1),
    butterfly(1, 6),
    lift(2, 1, -1/2),
    lift(3, 4, 1/2),
    lift(6, 5, -1/4),
    lift(2, 5, 1/2),
    lift(5, 6, 1/2),
    lift(0, 7, 1/2),
    lift(6, 5, -1/4),
    lift(4, 7, -1/8),
    lift(1, 2, 1),
    lift(5, 4, 1),
    lift(7, 4, 1/8),
    butterfly(0, 3),
    lift(1, 0, 1),
    scale(2, 5/4),
    lift(6, 5, -1/16),
    lift(0, 1, -1/2),
    butterfly(6, 7),
    lift(4, 5, -1/2),
    lift(5, 7, 1/16),
    lift(2, 3, 1/2),
    butterfly(6, 5),
    lift(3, 2, -1/4),
    order([1, 7, 3, 5, 0, 6, 2, 4]),
  ]

  # On their differences.
  v0 = [
    lift(4, 5, -1/2),
    lift(0, 1, -1/4),
    lift(1, 2, -1/2),
    lift(1, 0, 1/2),
    lift(5, 7, 1),
    lift(5, 2, -1/8),
    scale(3, 17/16),
    lift(5, 6, 1/8),
    lift(7, 3, 1/8),
    lift(2, 0, -1/16),
    lift(4, 3, -1/2),
    lift(6, 5, -1/2),
    lift(5, 4, 1/4),
    lift(2, 1, 1/2),
    lift(3, 2, -1),
    lift(7, 2, 1/16),
    lift(3, 4, 1/4),
    lift(4, 6, -1),
    lift(1, 2, 1/16),
    lift(3, 7, -1/8),
    lift(0, 1, -1/4),
    lift(1, 2, -1/4),
    scale(7, 7/4),
    lift(2, 4, 1/16),
    lift(7, 5, -1),
    scale(1, 2),
    lift(1, 3, 1),
    scale(4, 15/16),
    scale(5, 7/8),
    lift(2, 3, 1/2),
    lift(3, 1, -1/4),
    lift(5, 6, 1/2),
    lift(1, 7, 1/8),
    lift(6, 4, 1/2),
    lift(5, 2, 1),
    lift(3, 4, 1/4),
    lift(2, 7, -1/8),
    scale(7, 15/16),
    lift(6, 7, 1/16),
    lift(4, 3, -1/4),
    butterfly(3, 7),
    lift(2, 5, -1/4),
    order([5, 2, 7, 3, 4, 1, 0, 6]),
  ]
}

bank "dct16_fine" {
  description = "A searched 16-point transform within 0.02 dB of the DCT"
  channels    = 16

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(16, local.u0, [local.v0]),
  ]
}
