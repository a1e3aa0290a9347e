# Kimura and Konagaya, Table 2.
problems:
  - { builtin: griewank, dimension: 10, unbounded: true }
solvers:
  didc: { islands: [{ algorithm: didc, population: 150 }] }
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 300 }] }
  spx: { islands: [{ algorithm: mgg, operator: spx, population: 300 }] }
runs: 20
stop: { generations: 150000, target: 1e-6 }
seed: 1
