# Kimura and Konagaya, Table 3.
problems:
  - { builtin: sphere, name: offset-sphere, bounds: [5.11, 5.12], dimension: 20, unbounded: true }
solvers:
  lambda-0.5: { islands: [{ algorithm: didc, population: 100, lambda: 0.5 }] }
  lambda-1: { islands: [{ algorithm: didc, population: 100, lambda: 1 }] }
  lambda-2: { islands: [{ algorithm: didc, population: 100, lambda: 2 }] }
  lambda-3: { islands: [{ algorithm: didc, population: 100, lambda: 3 }] }
  lambda-4: { islands: [{ algorithm: didc, population: 100, lambda: 4 }] }
  lambda-5: { islands: [{ algorithm: didc, population: 100, lambda: 5 }] }
  lambda-10: { islands: [{ algorithm: didc, population: 100, lambda: 10 }] }
runs: 100
stop: { generations: 50000, target: 1e-3 }
seed: 1
