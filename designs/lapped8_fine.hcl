# Made by:
#   fbhdl design linear-phase --channels 8 --taps 16 --adders 50 --depth 8 --type 1 --effort 0.6 -o lapped8_fine.hcl
#
# Coding gain 9.559 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    lift(3, 0, -1),
    lift(2, 1, -1),
    lift(1, 2, 1/2),
    lift(2, 3, 1/4),
    lift(0, 3, 1/2),
    lift(3, 2, 1/2),
    butterfly(0, 1),
    scale(1, 17/16),
    lift(2, 3, -1/2),
    order([0, 3, 1, 2]),
  ]

  # On their differences.
  v0 = [
    lift(1, 2, 1/8),
    lift(3, 0, 1/4),
    lift(0, 1, -1/2),
    scale(1, 2),
    lift(2, 1, 1/4),
    lift(1, 3, -1),
    butterfly(3, 2),
    lift(2, 1, 1/2),
    lift(1, 0, 1),
    lift(0, 3, 1/16),
    order([3, 1, 2, 0]),
  ]

  # On the differences after an overlap.
  v1 = [
    lift(0, 1, -1/2),
    lift(2, 0, 1/8),
    lift(3, 0, 1/32),
    scale(1, 3/4),
    butterfly(0, 1),
  ]
}

bank "lapped8_fine" {
  description = "A searched 8-channel, 16-tap lapped transform with more gain than LiftLT"
  channels    = 8

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(8, local.u0, [local.v0, local.v1]),
  ]
}
