# Kimura and Konagaya, Table 4.
problems:
  - { builtin: rastrigin, bounds: [-100, 100], dimension: 30, unbounded: true }
solvers:
  lambda-0.5: { islands: [{ algorithm: didc, population: 450, lambda: 0.5 }] }
  lambda-1: { islands: [{ algorithm: didc, population: 450, lambda: 1 }] }
  lambda-2: { islands: [{ algorithm: didc, population: 450, lambda: 2 }] }
  lambda-3: { islands: [{ algorithm: didc, population: 450, lambda: 3 }] }
  lambda-4: { islands: [{ algorithm: didc, population: 450, lambda: 4 }] }
  lambda-5: { islands: [{ algorithm: didc, population: 450, lambda: 5 }] }
  lambda-10: { islands: [{ algorithm: didc, population: 450, lambda: 10 }] }
runs: 100
stop: { generations: 450000, target: 1e-3 }
seed: 1
