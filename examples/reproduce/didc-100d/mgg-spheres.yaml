# Kimura and Konagaya, Table 2.
problems:
  - { builtin: sphere, dimension: 100, unbounded: true }
  - { builtin: sphere, name: offset-sphere, bounds: [5.11, 5.12], dimension: 100, unbounded: true }
solvers:
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 3000 }] }
  spx: { islands: [{ algorithm: mgg, operator: spx, population: 3000 }] }
runs: 10
stop: { generations: 250000, target: 1e-3 }
seed: 1
