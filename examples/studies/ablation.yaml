# What migration and adaptive allocation contribute to the default ensemble, by turning each off.
problems:
  - { builtin: bbob, function: 1..24, instance: 71..80, dimension: 20 }
solvers:
  default: {}
  no-migration: { migration: { topology: none } }
  equal-shares: { allocation: equal }
runs: 1
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 7003
