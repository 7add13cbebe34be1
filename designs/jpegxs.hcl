# The transform of JPEG XS (ISO/IEC 21122-1, Annex E), with Bw = 20 and Fq = 8.
# tree.levels is the standard's NLy, and tree.row_levels is NLx - NLy. For its colour
# transform, set image.color_transform = "rct".
locals {
  bw = 20
  fq = 8
}

bank "jpegxs" {
  description = "The picture transform of JPEG XS: five levels across and two down"
  channels    = 2

  input {
    bits        = 8
    level_shift = true
  }

  arithmetic {
    fraction_bits = local.bw - input.bits
    # Of the coefficients, which the standard holds as a sign and a magnitude.
    rounding = "half_from_zero"
  }

  # At the standard's levels, no picture makes a coefficient saturate.
  output {
    bits          = local.bw - local.fq + 4
    fraction_bits = local.bw - local.fq - input.bits
  }

  image {
    width  = 64
    height = 48
  }

  tree {
    levels     = 2
    row_levels = 3
  }

  steps = [
    lift(1, [tap(0, 1/2, 0), tap(0, 1/2, 1)], { rounding = "floor", subtract = true }),
    lift(0, [tap(1, 1/4, -1), tap(1, 1/4, 0)], { rounding = "half_up" }),
  ]
}
