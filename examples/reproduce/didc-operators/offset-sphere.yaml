# Kimura and Konagaya, section 3.
problems:
  - { builtin: sphere, name: offset-sphere, bounds: [5.11, 5.12], dimension: 20, unbounded: true }
solvers:
  endx: { islands: [{ algorithm: mgg, operator: endx, population: 100 }] }
  ndm: { islands: [{ algorithm: mgg, operator: ndm, population: 100 }] }
runs: 10
stop: { generations: 50000, target: 1e-3 }
seed: 1
