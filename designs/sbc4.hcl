# The 4-band bank of Bluetooth's subband codec. The taps are the table Proto_4_40 of the
# A2DP specification, up to its centre and without its changes of sign.
locals {
  half = [
    0, 0.000536548976, 0.00149188357, 0.00273370904, 0.00383720193, 0.00389205149, 0.00186581691,
    -0.00306012286, -0.010913762, -0.0204385087, -0.0288757392, -0.032193929, -0.0258767811, -0.00613245186,
    0.0288217274, 0.0776463494, 0.135593274, 0.194987841, 0.246636662, 0.281828203, 0.294315332,
  ]

  prototype = concat(local.half, reverse(slice(local.half, 1, length(local.half) - 1)))
}

bank "sbc4" {
  description = "The 4-band bank of Bluetooth's SBC codec"
  channels    = 4

  input {
    bits = 16
  }

  arithmetic {
    fraction_bits = 3
  }

  # At audio rates one adder keeps up, and no DSP block is needed.
  hardware {
    samples_per_clock = 1
    multipliers       = hardware.samples_per_clock > 1/128 ? "dsp" : "shift_add"
  }

  steps = pseudo_qmf(local.prototype, { synthesis_gain = -4 })
}
