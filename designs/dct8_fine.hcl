# Made by:
#   fbhdl design linear-phase --channels 8 --taps 8 --adders 29 --depth 6 -o dct8_fine.hcl
#
# Coding gain 8.821 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    butterfly(0, 3),
    butterfly(2, 1),
    lift(1, 3, -1/4),
    lift(0, 2, 1),
    lift(2, 0, -1/2),
    lift(3, 1, -1/2),
    lift(1, 3, 1/2),
    order([0, 3, 2, 1]),
  ]

  # On their differences.
  v0 = [
    lift(0, 3, -1/8),
    lift(2, 1, 1/4),
    lift(1, 2, -1/2),
    lift(3, 0, 1/8),
    lift(2, 1, 1/4),
    butterfly(1, 0),
    lift(1, 2, -1/8),
    butterfly(3, 2),
    butterfly(2, 1),
    order([3, 1, 2, 0]),
  ]
}

bank "dct8_fine" {
  description = "A searched 8-point transform within 0.01 dB of the DCT"
  channels    = 8

  steps = [
    linear_phase(8, local.u0, [local.v0]),
  ]
}
