# The wavelet transform of VC-2 (SMPTE ST 2042-1, 15.4 and 15.5), which is Dirac's.
# tree.levels is the standard's dwt_depth, and tree.row_levels its dwt_depth_ho.
variable "wavelet" {
  description = "0 Deslauriers-Dubuc 9/7, 1 LeGall, 2 Deslauriers-Dubuc 13/7, 3 and 4 Haar, 5 Fidelity, 6 Daubechies"
  type        = number
  default     = 0

  validation {
    condition     = contains(range(7), var.wavelet)
    error_message = "VC-2 numbers its wavelets from 0 to 6."
  }
}

variable "row_wavelet" {
  description = "The standard's wavelet_index_ho, for the rows"
  type        = number
  default     = var.wavelet

  validation {
    condition     = contains(range(7), var.row_wavelet)
    error_message = "VC-2 numbers its wavelets from 0 to 6."
  }
}

locals {
  less = { subtract = true }

  # Lane 0 holds the even samples and lane 1 the odd. The weights run along a lane, and
  # are centred on the sample of the other lane that they change.
  cubic  = lift(1, [for i, w in [-1, 9, 9, -1] : tap(0, w / 16, i - 1)], local.less)
  update = lift(0, [tap(1, 1/4, -1), tap(1, 1/4, 0)])
  haar   = [lift(1, 0, 1, local.less), lift(0, 1, 1/2)]

  wavelets = [
    [local.cubic, local.update],
    [lift(1, [tap(0, 1/2, 0), tap(0, 1/2, 1)], local.less), local.update],
    [local.cubic, lift(0, [for i, w in [-1, 9, 9, -1] : tap(1, w / 32, i - 2)])],
    local.haar,
    local.haar,
    # These are the weights of FFmpeg and Schroedinger. The BBC's conformance software
    # has -10 for the second of the last eight.
    [
      lift(0, [for i, w in [-8, 21, -46, 161, 161, -46, 21, -8] : tap(1, w / 256, i - 4)]),
      lift(1, [for i, w in [-2, 10, -25, 81, 81, -25, 10, -2] : tap(0, w / 256, i - 3)], local.less),
    ],
    [
      lift(1, [for n in [0, 1] : tap(0, 6497/4096, n)], local.less),
      lift(0, [for n in [-1, 0] : tap(1, 217/4096, n)], local.less),
      lift(1, [for n in [0, 1] : tap(0, 3616/4096, n)]),
      lift(0, [for n in [-1, 0] : tap(1, 1817/4096, n)]),
    ],
  ]
}

bank "vc2" {
  description = "The picture transform of VC-2, with wavelet ${var.wavelet}"
  channels    = 2

  input {
    bits        = 8
    level_shift = true
  }

  image {
    width     = 64
    height    = 48
    order     = "rows_first"
    boundary  = "clamp"
    row_steps = var.row_wavelet == var.wavelet ? null : local.wavelets[var.row_wavelet]
  }

  tree {
    levels = 3
    shift  = [1, 1, 1, 0, 1, 0, 1][var.row_wavelet]
  }

  steps = local.wavelets[var.wavelet]
}
