# The MDCT of audio codecs, made lossless, a sample a clock. With x[0] the oldest of the
# newest 2M samples, X[k] = sum of w[n] x[n] cos(pi (n + 1/2 + M/2) (k + 1/2) / M).
variable "channels" {
  description = "The number of subbands M: even, from 4 to 4096, with no factors but 2, 3 and 5"
  type        = number
  default     = 1024
}

variable "window" {
  description = "sine, kbd (with alpha = 4), vorbis, or elt, which has 4M taps"
  type        = string
  default     = "sine"

  validation {
    condition     = contains(["sine", "kbd", "vorbis", "elt"], var.window)
    error_message = "Choose sine, kbd, vorbis or elt."
  }
}

bank "mdct" {
  description = "The lossless MDCT of ${var.channels} channels, with the ${var.window} window"
  channels    = var.channels

  input {
    bits = 16
  }

  hardware {
    samples_per_clock = 1
    multipliers       = "dsp"
  }

  steps = mdct(
    var.window == "sine" ? sine_window(channels) :
    var.window == "kbd" ? kbd_window(channels, 4) :
    var.window == "vorbis" ? vorbis_window(channels) : elt_window(channels)
  )
}
