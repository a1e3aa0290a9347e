# The lightest stepped cantilever whose tip sags at most 5 mm, with the finite-element program CalculiX.
# Needs ccx (apt install calculix-ccx).
problem:
  name: stepped cantilever
  variables:
    width: { bounds: [10, 40], step: 2 }    # mm
    root: [30, 150]                         # the heights of the two halves, in mm
    outer: [30, 150]
    material: { choices: [steel, aluminium] }
  command: ccx -i beam
  templates: { beam.inp: beam.inp.tmpl }
  outputs:
    sag: { file: beam.dat, column: 3 }      # the last row is the tip's: node, ux, uy, uz
  minimize:
    mass: 'if(material == "steel", 7.85e-6, 2.7e-6) * 500 * width * (root + outer)'    # kg
  subject_to:
    stiff: sag <= 5
    slender: root <= 6 * width              # these two use no output, so they are checked before CalculiX is run
    tapered: outer <= root
  timeout: 1m
stop: { evaluations: 300 }
