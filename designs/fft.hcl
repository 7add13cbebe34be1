# The DFT of I/Q samples with no scaling, a point a clock. Its inverse returns every bit.
# --set input.complex=false takes real samples, and gives X0, Re X1, Im X1, ..., X(N/2).
variable "points" {
  description = "The size, from 8 to 65536, with no factors but 2, 3 and 5"
  type        = number
  default     = 1024
}

variable "order" {
  description = "The order of the bins: natural, or bit_reversed, which saves memory"
  type        = string
  default     = "natural"
}

bank "fft" {
  description = "The lossless FFT of ${var.points} points"
  channels    = var.points

  input {
    bits    = 16
    complex = true
  }

  hardware {
    samples_per_clock = 1
    multipliers       = "dsp"
  }

  steps = fft(channels, { order = var.order })
}
