# T. D. Tran, "M-Channel Linear Phase Perfect Reconstruction Filter Bank With
# Rational Coefficients" (2002), design example 1 and Table I.
#
# Lanes 0 and 1 carry the symmetric filters, lanes 3 and 2 the antisymmetric.
locals {
  fold = [for i in range(2) : butterfly(i, 3 - i)]

  u0 = [lift(0, 1, 1), lift(1, 0, -1/2)]
  v0 = [lift(2, 3, -1/2), lift(3, 2, 3/8), scale(3, 2), scale(2, 1/2)]
  v1 = [lift(2, 3, 9/8), lift(3, 2, -3/4)]

  # Half of each block meets half of the one before: the filters grow to 8 taps.
  overlap = [
    [for i in range(2) : haar(i, 3 - i)],
    [for lane in [3, 2] : scale(lane, 1/2)],
    [for lane in [3, 2] : delay(lane, 1)],
    local.fold,
  ]
}

bank "tran4x8" {
  description = "Tran's 4-channel, 8-tap dyadic linear-phase bank"
  channels    = 4

  input {
    bits = 8
  }

  steps = [
    local.fold,
    local.u0,
    local.v0,
    local.overlap,
    local.v1,
    order([0, 2, 1, 3]), # by rising frequency
  ]
}
