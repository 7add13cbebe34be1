# A polyphase DFT channeliser of I/Q samples, a sample a clock. Channel k is centred on k/M
# cycles a sample. The prototype is a sinc as wide as a channel under a Blackman window, as
# spectrometers use. fbhdl design channelizer finds one for a specification, and a pair that
# reconstructs.
variable "channels" {
  description = "The number of channels M, from 4 to 4096, with no factors but 2, 3 and 5"
  type        = number
  default     = 1024
}

variable "taps" {
  description = "The taps of each branch"
  type        = number
  default     = 8
}

variable "hop" {
  description = "The samples taken for each block; fewer than the channels oversample"
  type        = number
  default     = var.channels
}

locals {
  length = var.channels * var.taps

  # Each tap's distance from the middle, and then the taps from there out.
  offsets = [for n in range(ceil(local.length / 2)) : n + (local.length % 2 == 0 ? 1/2 : 0)]
  cosines = [for t in local.offsets : cos(2 * pi * t / local.length)]
  half = [for n, t in local.offsets :
    (t == 0 ? 1 : sin(pi * t / var.channels) / (pi * t / var.channels)) * (0.34 + local.cosines[n] * (0.5 + 0.16 * local.cosines[n]))
  ]
  prototype = concat(reverse(local.half), slice(local.half, local.length % 2, length(local.half)))
}

bank "pfb" {
  description = "A polyphase channeliser of ${var.channels} channels, with ${var.taps} taps a branch"
  channels    = var.channels
  hop         = var.hop

  input {
    bits    = 16
    complex = true
  }

  hardware {
    samples_per_clock = 1
    multipliers       = "dsp"
  }

  steps = channelizer(local.prototype)

  # This phase brings each channel back in step with the others.
  synthesis = channelizer(local.prototype, { phase = var.hop })
}
