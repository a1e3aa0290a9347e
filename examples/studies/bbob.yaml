# The default ensemble's score on BBOB. It was tuned on instances 1 to 5, with other seeds. docs/ensemble.md gives the
# dimensions and budgets to set.
problems:
  - { builtin: bbob, function: 1..24, instance: 71..80, dimension: 10 }
solvers:
  default: {}
runs: 1
stop: { evaluations_per_variable: 300, error: 1e-8 }
seed: 7001
