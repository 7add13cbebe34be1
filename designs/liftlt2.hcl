# T. D. Tran, "M-Channel Linear Phase Perfect Reconstruction Filter Bank With
# Rational Coefficients" (2002), design example 5 and Table III.
#
# A lapped transform made only of lifts: a prefilter across each boundary
# between blocks, then a block transform.
locals {
  # Means go to lanes 0 to 3, differences to lanes 7 to 4, and back.
  fold   = [for i in range(4) : haar(i, 7 - i)]
  unfold = [for i in range(4) : unhaar(i, 7 - i)]

  # The prefilter changes only the differences.
  v1 = [
    lift(5, 4, -1/2),
    lift(6, 5, -3/8),
    lift(7, 6, -1/16),
    lift(6, 7, 3/8),
    lift(5, 6, 1/2),
    lift(4, 5, 7/8),
  ]

  # The next stage sees the end of the last block and the start of this one.
  straddle = [
    [for lane in range(4, 8) : delay(lane, 1)],
    order([4, 5, 6, 7, 0, 1, 2, 3]),
  ]

  # The symmetric filters, from the means.
  u0 = [
    lift(1, 2, 1),
    lift(3, 0, 1),
    lift(1, 3, 1),
    lift(2, 0, 1/2),
    lift(2, 1, -1/2),
    lift(2, 3, 1/4),
    lift(0, 3, -1/2),
    lift(3, 1, -1/2),
    lift(0, 2, -1/2),
  ]

  # The antisymmetric filters, from the differences.
  v0 = [
    lift(7, 6, -23/16),
    lift(7, 5, -1/8),
    lift(7, 4, 1),
    lift(6, 5, 11/32),
    lift(6, 4, -11/32),
    lift(5, 4, 3/4),
    lift(5, 6, -3/4),
    lift(6, 7, 1/2),
    lift(4, 6, -1/4),
    lift(4, 5, -1/2),
    lift(5, 7, -1/2),
  ]
}

bank "liftlt2" {
  description = "Tran's LiftLT-II: an 8-channel, 16-tap lapped transform"
  channels    = 8

  input {
    bits = 8
  }

  steps = [
    [local.fold, local.v1, local.unfold],
    local.straddle,
    [local.fold, local.u0, local.v0],
    order([1, 6, 0, 5, 3, 7, 2, 4]), # by rising frequency
  ]
}
