# Koguma (2014), Tables 3.5 to 3.10. The defaults are his: 20 particles, on a torus.
problems:
  - { builtin: sphere, dimension: 20, bounds: [-5, 5] }
  - { builtin: rosenbrock, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, name: two-n-minima-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, name: rastrigin-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
solvers:
  a-unlinked: { islands: [{ algorithm: pso, inertia: 0.729, c1: 1.49445, c2: 1.49445, linked: false }] }
  b-unlinked: { islands: [{ algorithm: pso, inertia: 0.6, c1: 1.7, c2: 1.7, linked: false }] }
  sustainable-unlinked: { islands: [{ algorithm: pso, inertia: 0.8321, c1: 2, c2: 2, linked: false }] }
  a-linked: { islands: [{ algorithm: pso, inertia: 0.729, c1: 1.49445, c2: 1.49445, linked: true }] }
  b-linked: { islands: [{ algorithm: pso, inertia: 0.6, c1: 1.7, c2: 1.7, linked: true }] }
  sustainable-linked: { islands: [{ algorithm: pso, inertia: 0.8321, c1: 2, c2: 2, linked: true }] }
runs: 200
stop: { generations: 5000 }
seed: 1
