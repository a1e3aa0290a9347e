# What exchange and the model contribute to the default ensemble on a small budget, by turning each off.
problems:
  - { builtin: bbob, function: 1..24, instance: 71..80, dimension: 10 }
solvers:
  default: {}
  no-migration: { migration: { topology: none } }
  migrants-only: { migration: { share_evaluations: false } }
  no-model:
    islands:
      - &bfgs { algorithm: bfgs, restart: true, small_budget: true }
      - &axes { algorithm: axes, restart: true, small_budget: true }
      - { algorithm: cmaes, restart: true }
    migration: { topology: full, every: 5, migrants: 1, archive_members: 0 }
    allocation: adaptive
  quadratic:
    islands: [*bfgs, *axes, { algorithm: cmaes, restart: true, model: quadratic }]
    migration: { topology: full, every: 5, migrants: 1, archive_members: 0, share_evaluations: true }
    allocation: adaptive
runs: 1
stop: { evaluations_per_variable: 300, error: 1e-8 }
seed: 7001
