# Koguma (2014), Tables 3.17 to 3.22. The defaults are his: 20 particles, on a torus.
problems:
  - { builtin: sphere, dimension: 20, bounds: [-5, 5] }
  - { builtin: rosenbrock, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, dimension: 20, bounds: [-5, 5] }
  - { builtin: two-n-minima, name: two-n-minima-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, dimension: 20, bounds: [-5, 5] }
  - { builtin: rastrigin, name: rastrigin-rotated, rotation: 0.3, dimension: 20, bounds: [-5, 5] }
solvers:
  inertia-0: { islands: [{ algorithm: pso, inertia: 0, c1: 2.3196, c2: 2.3196, linked: true }] }
  inertia-0.1: { islands: [{ algorithm: pso, inertia: 0.1, c1: 2.4346, c2: 2.4346, linked: true }] }
  inertia-0.2: { islands: [{ algorithm: pso, inertia: 0.2, c1: 2.5141, c2: 2.5141, linked: true }] }
  inertia-0.3: { islands: [{ algorithm: pso, inertia: 0.3, c1: 2.5666, c2: 2.5666, linked: true }] }
  inertia-0.4: { islands: [{ algorithm: pso, inertia: 0.4, c1: 2.5904, c2: 2.5904, linked: true }] }
  inertia-0.5: { islands: [{ algorithm: pso, inertia: 0.5, c1: 2.5797, c2: 2.5797, linked: true }] }
  inertia-0.6: { islands: [{ algorithm: pso, inertia: 0.6, c1: 2.5217, c2: 2.5217, linked: true }] }
  inertia-0.7: { islands: [{ algorithm: pso, inertia: 0.7, c1: 2.3907, c2: 2.3907, linked: true }] }
  inertia-0.8: { islands: [{ algorithm: pso, inertia: 0.8, c1: 2.1323, c2: 2.1323, linked: true }] }
  inertia-0.9: { islands: [{ algorithm: pso, inertia: 0.9, c1: 1.5128, c2: 1.5128, linked: true }] }
runs: 200
stop: { generations: 5000 }
seed: 1
