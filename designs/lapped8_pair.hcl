# Made by:
#   fbhdl design linear-phase --channels 8 --taps 16 --depth 12 --minimize area --gain 9.55 --side synthesis --type 1 --stopband-weight 3 --noise-weight 0.3 --seed 1 --effort 0.5 -o lapped8_pair.hcl
#
# Coding gain 9.550 dB for AR(1) with ρ = 0.95.
locals {
  # On the sums of mirrored samples.
  u0 = [
    butterfly(1, 2),
    lift(3, 0, -1),
    lift(2, 3, 1/2),
    lift(0, 1, 1/2),
    lift(0, 3, 1/2),
    lift(1, 2, -1/8),
    lift(3, 2, -1/2),
    lift(1, 0, -1),
    lift(0, 2, 1/32),
    lift(2, 1, 1/8),
    order([0, 3, 1, 2]),
  ]

  # On their differences.
  v0 = [
    lift(1, 2, 1/2),
    lift(2, 3, -1/4),
    lift(0, 3, 1/16),
    lift(2, 1, -1/2),
    lift(3, 2, 1/2),
    lift(0, 2, 1/4),
    lift(2, 3, -1/8),
    lift(1, 0, 1/4),
    lift(2, 0, 1/8),
    lift(0, 1, -1/4),
    butterfly(2, 0),
    butterfly(1, 3),
    order([1, 3, 0, 2]),
  ]

  # On the differences after an overlap.
  v1 = [
    scale(3, 2),
    lift(0, 1, 1/4),
    lift(3, 0, -1/32),
    lift(2, 0, -1/32),
    scale(0, 2),
    lift(1, 0, -1/4),
    lift(3, 0, -1/16),
    lift(2, 1, 1/2),
    lift(3, 2, 1/2),
    lift(1, 2, -1/2),
  ]
}

bank "lapped8_pair" {
  description = "A searched 8-channel, 16-tap lapped transform that is dense on both sides"
  channels    = 8

  arithmetic {
    rounding = "shift"
  }

  steps = [
    linear_phase(8, local.u0, [local.v0, local.v1]),
  ]
}
