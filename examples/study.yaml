# Three solvers on one function from each of BBOB's five groups.
#   islands study examples/study.yaml --out runs/first-study
problems:
  - { builtin: bbob, function: [3, 8, 10, 17, 21], dimension: 10 }
solvers:                            # the first is the baseline
  shade: { islands: [shade] }
  cmaes: { islands: [{ algorithm: cmaes, restart: true }] }
  default: {}
runs: 15
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 1
