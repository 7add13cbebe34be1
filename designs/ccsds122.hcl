# The integer 9/7 transform of CCSDS 122.0-B-2, for pictures from spacecraft. The subband
# weights, which are shifts, are left to the coder. The standard has no level shift.
bank "ccsds122" {
  description = "The integer picture transform of CCSDS 122.0, without its weights"
  channels    = 2

  input {
    bits   = 8
    signed = false
  }

  image {
    width  = 64
    height = 48
    order  = "rows_first"
    pad    = true
  }

  tree {
    levels = 3
  }

  steps = [
    lift(1, [for i, w in [-1, 9, 9, -1] : tap(0, w / 16, i - 1)], { subtract = true }),
    lift(0, [tap(1, -1/4, -1), tap(1, -1/4, 0)], { subtract = true }),
  ]
}
