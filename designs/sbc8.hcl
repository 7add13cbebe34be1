# The 8-band bank of Bluetooth's subband codec. The taps are the table Proto_8_80 of the
# A2DP specification, up to its centre and without its changes of sign.
locals {
  half = [
    0, 0.000156575398, 0.000343256425, 0.000554620202, 0.000823919506, 0.00113992507, 0.00147640169,
    0.00178371725, 0.00201182542, 0.00210371989, 0.00199454554, 0.00161656283, 0.000902154502,
    -0.000178805361, -0.00164973098, -0.00349717454, -0.00565949473, -0.00802941163, -0.0104584443,
    -0.0127472335, -0.0146525263, -0.0159045603, -0.0162208471, -0.0153184106, -0.0129371806, -0.0088575754,
    -0.00292408442, 0.00491578024, 0.0146404076, 0.0261098752, 0.0390751381, 0.0531873032, 0.0679989431,
    0.0829847578, 0.0975753918, 0.111196689, 0.123264548, 0.133264415, 0.140753505, 0.145389847, 0.146955068,
  ]

  prototype = concat(local.half, reverse(slice(local.half, 1, length(local.half) - 1)))
}

bank "sbc8" {
  description = "The 8-band bank of Bluetooth's SBC codec"
  channels    = 8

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

  steps = pseudo_qmf(local.prototype, { synthesis_gain = -8 })
}
