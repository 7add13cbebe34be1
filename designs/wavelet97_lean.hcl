# Made by:
#   fbhdl design linear-phase --taps 9,7 --levels 5 --gain 9.87 --vanishing 0,0 --effort 0.7 -o wavelet97_lean.hcl
#
# Coding gain 9.875 dB for AR(1) with ρ = 0.95, at 5 levels.
bank "wavelet97_lean" {
  description = "A searched 9/7 wavelet with the gain of cdf97 in 11 adders"
  channels    = 2

  steps = [
    lift(1, [tap(0, -57/32, 0), tap(0, -57/32, 1)]),
    lift(0, [tap(1, -7/128, -1), tap(1, -7/128, 0)]),
    lift(1, [tap(0, 1, 0), tap(0, 1, 1)]),
    lift(0, [tap(1, 1/2, -1), tap(1, 1/2, 0)]),
  ]
}
