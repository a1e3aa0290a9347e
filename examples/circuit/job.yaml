# Sizes a one-transistor amplifier with ngspice: the least power for 36 dB of gain from 40 Hz to 600 kHz.
# The resistors come from the E12 series. Needs ngspice (apt install ngspice).
problem:
  name: common-emitter stage
  variables:
    r1:
      values: [10e3, 12e3, 15e3, 18e3, 22e3, 27e3, 33e3, 39e3, 47e3, 56e3, 68e3, 82e3,
               100e3, 120e3, 150e3, 180e3, 220e3, 270e3, 330e3, 390e3, 470e3, 560e3, 680e3, 820e3, 1e6]
    r2:
      values: [1000, 1200, 1500, 1800, 2200, 2700, 3300, 3900, 4700, 5600, 6800, 8200,
               10e3, 12e3, 15e3, 18e3, 22e3, 27e3, 33e3, 39e3, 47e3, 56e3, 68e3, 82e3,
               100e3, 120e3, 150e3, 180e3, 220e3, 270e3, 330e3]
    rc:
      values: [1000, 1200, 1500, 1800, 2200, 2700, 3300, 3900, 4700, 5600, 6800, 8200,
               10e3, 12e3, 15e3, 18e3, 22e3, 27e3, 33e3]
    re: { bounds: [100, 10000], scale: log }
    cin: { bounds: [1e-7, 1e-5], scale: log }
    ce: { bounds: [1e-5, 4.7e-4], scale: log }
    q: { choices: [Q2N3904, Q2N2222, BC547] }
  command: ngspice -b amp.cir
  templates: { amp.cir: amp.cir.tmpl }
  outputs:
    power:    # mW
    gain:     # dB
    flo:      # the lower and upper -3 dB frequencies, in Hz
    fhi:
  minimize: power
  subject_to: [gain >= 36, flo <= 40, fhi >= 6e5]
  timeout: 20s
stop: { evaluations: 300 }
