# Made by:
#   fbhdl design linear-phase --channels 8 --taps 8 --minimize area --gain 8.8 --effort 0.5 -o dct8_fast.hcl
#
# Coding gain 8.803 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    butterfly(3, 0),
    butterfly(2, 1),
    butterfly(3, 2),
    lift(0, 1, 1/4),
    scale(1, 3/4),
    lift(1, 0, -1/4),
    order([3, 0, 2, 1]),
  ]

  # On their differences.
  v0 = [
    lift(2, 1, 1/4),
    lift(1, 2, -1/2),
    lift(2, 1, 1/4),
    lift(0, 3, -1/4),
    lift(1, 0, 1),
    lift(2, 3, -1),
    lift(0, 1, -1/2),
    lift(0, 3, 1/16),
    lift(3, 2, 1/2),
    butterfly(1, 2),
    order([3, 1, 2, 0]),
  ]
}

bank "dct8_fast" {
  description = "A searched 8-point transform with the densest analysis core"
  channels    = 8

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(8, local.u0, [local.v0], {fold = "haar"}),
  ]
}
