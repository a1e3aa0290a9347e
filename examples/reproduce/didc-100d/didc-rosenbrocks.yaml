# Kimura and Konagaya, Table 2.
problems:
  - { builtin: star-rosenbrock, dimension: 100, unbounded: true }
  - { builtin: ill-scaled-rosenbrock, dimension: 100, unbounded: true }
solvers:
  didc: { islands: [{ algorithm: didc, population: 500 }] }
runs: 10
stop: { generations: 500000, target: 1e-3 }
seed: 1
