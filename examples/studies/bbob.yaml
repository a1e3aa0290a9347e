# The default ensemble's score on BBOB. It was tuned on instances 1 to 5, with other seeds.
problems:
  - { builtin: bbob, function: 1..24, instance: 71..80, dimension: [10, 20] }
solvers:
  default: {}
  short: { stop: { evaluations_per_variable: 1000 } }
  very-short: { stop: { evaluations_per_variable: 100 } }
runs: 2
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 7001
