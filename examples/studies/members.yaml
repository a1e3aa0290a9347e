# The default ensemble against each of its members alone, and against L-SHADE.
# Set data to the folder of the CEC 2015 organisers' files.
problems:
  - { builtin: cec2015, function: 1..15, dimension: 30, data: input_data }
  - { builtin: bbob, function: 1..24, instance: 71, dimension: 20 }
solvers:
  default: {}
  bfgs: { islands: [{ algorithm: bfgs, restart: true }] }
  axes: { islands: [{ algorithm: axes, restart: true }] }
  cmaes: { islands: [{ algorithm: cmaes, restart: true }] }
  cmaes-local: { islands: [{ algorithm: cmaes, restart: true, growth: 1 }] }
  cmaes-global: { islands: [{ algorithm: cmaes, restart: true, population: 200 }] }
  lsrtde: { islands: [{ algorithm: lsrtde, restart: true }] }
  lshade: { islands: [lshade] }
runs: 9
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 7002
