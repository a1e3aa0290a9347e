# Kimura and Konagaya, section 3.
problems:
  - { builtin: rastrigin, dimension: 20, unbounded: true }
solvers:
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 300 }] }
  ndm: { islands: [{ algorithm: mgg, operator: ndm, population: 300 }] }
runs: 10
stop: { generations: 50000, target: 1e-3 }
seed: 1
