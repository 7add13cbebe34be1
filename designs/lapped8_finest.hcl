# Made by:
#   fbhdl design linear-phase --channels 8 --taps 16 --adders 58 --depth 11 --stopband-weight 0.5 --effort 0.3 -o lapped8_finest.hcl
#
# Coding gain 9.607 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    butterfly(0, 3),
    lift(2, 1, -1),
    lift(1, 2, 1/2),
    lift(1, 0, -1/2),
    scale(0, 15/16),
    lift(3, 2, -1/2),
    lift(2, 3, 1/8),
    lift(0, 1, 1),
    lift(2, 3, 1/4),
    order([0, 3, 1, 2]),
  ]

  # On their differences.
  v0 = [
    scale(0, -1),
    lift(3, 0, -1/4),
    lift(0, 2, 1/16),
    lift(2, 1, 1/2),
    scale(1, 17/16),
    lift(1, 2, -1/2),
    lift(0, 3, 1/8),
    butterfly(1, 0),
    butterfly(3, 2),
    scale(0, -1),
    scale(2, -1),
    scale(2, 15/16),
    lift(0, 2, -1),
    lift(1, 2, -1/32),
    lift(2, 0, 1/2),
    order([3, 0, 2, 1]),
  ]

  # On the differences after an overlap.
  v1 = [
    lift(1, 0, 1),
    lift(2, 1, -1/4),
    lift(0, 1, -1/4),
    lift(3, 1, 1/32),
    lift(1, 2, 1/2),
    lift(1, 2, 1/4),
    lift(2, 3, 1/2),
    lift(1, 0, -1/4),
    lift(3, 0, 1/32),
    lift(3, 2, -1/2),
  ]
}

bank "lapped8_finest" {
  description = "A searched 8-channel, 16-tap lapped transform within 0.02 dB of the best real one"
  channels    = 8

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(8, local.u0, [local.v0, local.v1]),
  ]
}
