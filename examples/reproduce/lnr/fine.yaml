# Koguma (2014), Tables 5.4b to 5.9b. The defaults are his: 20 points, on a torus.
problems:
  - { builtin: sphere, dimension: 20, bounds: [-5, 5] }
  - { builtin: rosenbrock, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, name: two-n-minima-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, name: rastrigin-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
solvers:
  c-1.75: { islands: [{ algorithm: lnr, c1: 1.75, c2: 1.75 }] }
  c-1.76: { islands: [{ algorithm: lnr, c1: 1.76, c2: 1.76 }] }
  c-1.77: { islands: [{ algorithm: lnr, c1: 1.77, c2: 1.77 }] }
  c-1.78: { islands: [{ algorithm: lnr, c1: 1.78, c2: 1.78 }] }
  c-1.7814: { islands: [{ algorithm: lnr, c1: 1.7814, c2: 1.7814 }] }
  c-1.79: { islands: [{ algorithm: lnr, c1: 1.79, c2: 1.79 }] }
  c-1.8: { islands: [{ algorithm: lnr, c1: 1.8, c2: 1.8 }] }
  c-1.81: { islands: [{ algorithm: lnr, c1: 1.81, c2: 1.81 }] }
  c-1.82: { islands: [{ algorithm: lnr, c1: 1.82, c2: 1.82 }] }
  c-1.83: { islands: [{ algorithm: lnr, c1: 1.83, c2: 1.83 }] }
  c-1.84: { islands: [{ algorithm: lnr, c1: 1.84, c2: 1.84 }] }
  c-1.85: { islands: [{ algorithm: lnr, c1: 1.85, c2: 1.85 }] }
runs: 200
stop: { generations: 5000 }
seed: 1
