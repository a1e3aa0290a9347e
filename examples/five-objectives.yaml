# A steel box beam, 2000 mm long and fixed at one end, with 5 kN downward and 1 kN sideways at its tip. Lengths are in mm.
# With several objectives the result is a front of designs to choose from.
problem:
  name: box beam
  variables:
    width: [40, 200]
    height: [40, 300]
    flange: [2, 15]
    web: [2, 15]
  minimize:
    # Mass, in kg
    - 7.85e-6 * 2000 * (width * height - (width - 2 * web) * (height - 2 * flange))
    # Sag of the tip, in mm
    - 4 * 5000 * 2000^3 / (210000 * (width * height^3 - (width - 2 * web) * (height - 2 * flange)^3))
    # Sway of the tip, in mm
    - 4 * 1000 * 2000^3 / (210000 * (height * width^3 - (height - 2 * flange) * (width - 2 * web)^3))
    # Bending stress from the downward load, in MPa
    - 6 * 5000 * 2000 * height / (width * height^3 - (width - 2 * web) * (height - 2 * flange)^3)
    # Surface to paint, in square metres
    - 2 * (width + height) * 2000 / 1e6
  subject_to:
    # Thin walls buckle.
    - width / flange <= 35
    - height / web <= 60
  goals: [50, 10, 8, 160, 1.4]    # the worst that is acceptable in each objective
stop:
  evaluations: 20000
