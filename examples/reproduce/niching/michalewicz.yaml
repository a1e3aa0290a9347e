# Iwase, Takano, Uwano, Sato and Takadama. Polishing is off, so that only the bats' own best points are scored.
problems:
  - { builtin: michalewicz, dimension: 2, bounds: [0, 4] }
solvers:
  bat: { islands: [{ algorithm: bat, polish: false }] }
  self-side: { islands: [{ algorithm: nrba, optima: 2, center: self, radius: side, polish: false }] }
  self-diagonal: { islands: [{ algorithm: nrba, optima: 2, center: self, radius: diagonal, polish: false }] }
  guide-side: { islands: [{ algorithm: nrba, optima: 2, center: guide, radius: side, polish: false }] }
  guide-diagonal: { islands: [{ algorithm: nrba, optima: 2, center: guide, radius: diagonal, polish: false }] }
runs: 30
stop: { generations: 10000 }
seed: 1
