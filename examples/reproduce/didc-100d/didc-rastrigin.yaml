# Kimura and Konagaya, Table 2.
problems:
  - { builtin: rastrigin, bounds: [-100, 100], dimension: 100, unbounded: true }
solvers:
  didc: { islands: [{ algorithm: didc, population: 1500 }] }
runs: 10
stop: { generations: 1500000, target: 1e-3 }
seed: 1
