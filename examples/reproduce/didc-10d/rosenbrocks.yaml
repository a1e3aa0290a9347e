# Kimura and Konagaya, Table 2.
problems:
  - { builtin: star-rosenbrock, dimension: 10, unbounded: true }
  - { builtin: ill-scaled-rosenbrock, dimension: 10, unbounded: true }
solvers:
  didc: { islands: [{ algorithm: didc, population: 50 }] }
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 300 }] }
  spx: { islands: [{ algorithm: mgg, operator: spx, population: 300 }] }
runs: 20
stop: { generations: 50000, target: 1e-3 }
seed: 1
