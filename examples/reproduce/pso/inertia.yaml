# Koguma (2014), Tables 3.11 to 3.16. The defaults are his: 20 particles, on a torus.
problems:
  - { builtin: sphere, dimension: 20, bounds: [-5, 5] }
  - { builtin: rosenbrock, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, name: two-n-minima-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, name: rastrigin-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
solvers:
  inertia-0.7: { islands: [{ algorithm: pso, inertia: 0.7, c1: 2, c2: 2, linked: true }] }
  inertia-0.72: { islands: [{ algorithm: pso, inertia: 0.72, c1: 2, c2: 2, linked: true }] }
  inertia-0.74: { islands: [{ algorithm: pso, inertia: 0.74, c1: 2, c2: 2, linked: true }] }
  inertia-0.76: { islands: [{ algorithm: pso, inertia: 0.76, c1: 2, c2: 2, linked: true }] }
  inertia-0.78: { islands: [{ algorithm: pso, inertia: 0.78, c1: 2, c2: 2, linked: true }] }
  inertia-0.8: { islands: [{ algorithm: pso, inertia: 0.8, c1: 2, c2: 2, linked: true }] }
  inertia-0.82: { islands: [{ algorithm: pso, inertia: 0.82, c1: 2, c2: 2, linked: true }] }
  inertia-0.8321: { islands: [{ algorithm: pso, inertia: 0.8321, c1: 2, c2: 2, linked: true }] }
  inertia-0.84: { islands: [{ algorithm: pso, inertia: 0.84, c1: 2, c2: 2, linked: true }] }
  inertia-0.86: { islands: [{ algorithm: pso, inertia: 0.86, c1: 2, c2: 2, linked: true }] }
  inertia-0.88: { islands: [{ algorithm: pso, inertia: 0.88, c1: 2, c2: 2, linked: true }] }
  inertia-0.9: { islands: [{ algorithm: pso, inertia: 0.9, c1: 2, c2: 2, linked: true }] }
runs: 200
stop: { generations: 5000 }
seed: 1
