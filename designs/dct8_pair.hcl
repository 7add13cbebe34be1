# Made by:
#   fbhdl design linear-phase --channels 8 --taps 8 --depth 6 --minimize area --gain 8.815 --side synthesis --noise-weight 0.4 --seed 3 --effort 0.5 -o dct8_pair.hcl
#
# Coding gain 8.817 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    butterfly(0, 3),
    lift(2, 1, 1),
    lift(0, 2, -1),
    lift(1, 2, -1/2),
    lift(1, 3, 1/8),
    lift(2, 0, 1/2),
    lift(3, 1, 1),
    lift(1, 3, -1/4),
    order([2, 3, 0, 1]),
  ]

  # On their differences.
  v0 = [
    lift(3, 0, 1/8),
    lift(2, 1, 1/4),
    lift(1, 2, -1/2),
    lift(2, 1, 1/4),
    lift(0, 3, -1/4),
    butterfly(0, 1),
    butterfly(3, 2),
    butterfly(0, 2),
    lift(1, 3, 1/16),
    order([3, 2, 0, 1]),
  ]
}

bank "dct8_pair" {
  description = "A searched 8-point transform that is dense on both sides"
  channels    = 8

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(8, local.u0, [local.v0]),
  ]
}
