# Koguma (2014), Tables 5.4a to 5.9a. The defaults are his: 20 points, on a torus.
problems:
  - { builtin: sphere, dimension: 20, bounds: [-5, 5] }
  - { builtin: rosenbrock, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, name: two-n-minima-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, name: rastrigin-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
solvers:
  c-1: { islands: [{ algorithm: lnr, c1: 1, c2: 1 }] }
  c-1.1: { islands: [{ algorithm: lnr, c1: 1.1, c2: 1.1 }] }
  c-1.2: { islands: [{ algorithm: lnr, c1: 1.2, c2: 1.2 }] }
  c-1.3: { islands: [{ algorithm: lnr, c1: 1.3, c2: 1.3 }] }
  c-1.4: { islands: [{ algorithm: lnr, c1: 1.4, c2: 1.4 }] }
  c-1.5: { islands: [{ algorithm: lnr, c1: 1.5, c2: 1.5 }] }
  c-1.6: { islands: [{ algorithm: lnr, c1: 1.6, c2: 1.6 }] }
  c-1.7: { islands: [{ algorithm: lnr, c1: 1.7, c2: 1.7 }] }
  c-1.8: { islands: [{ algorithm: lnr, c1: 1.8, c2: 1.8 }] }
  c-1.9: { islands: [{ algorithm: lnr, c1: 1.9, c2: 1.9 }] }
  c-2: { islands: [{ algorithm: lnr, c1: 2, c2: 2 }] }
runs: 200
stop: { generations: 5000 }
seed: 1
