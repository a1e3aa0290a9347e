# Kimura and Konagaya, Table 2.
problems:
  - { builtin: star-rosenbrock, dimension: 100, unbounded: true }
  - { builtin: ill-scaled-rosenbrock, dimension: 100, unbounded: true }
solvers:
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 3000 }] }
  spx: { islands: [{ algorithm: mgg, operator: spx, population: 3000 }] }
runs: 10
stop: { generations: 500000, target: 1e-3 }
seed: 1
