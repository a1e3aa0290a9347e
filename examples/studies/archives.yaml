# What sharing archive members contributes. No island of the default keeps an archive at this budget, so L-SHADE stands in for
# L-SRTDE here. Set data to the folder of the CEC 2015 organisers' files.
problems:
  - { builtin: cec2015, function: 1..15, dimension: 30, data: input_data }
  - { builtin: bbob, function: 1..24, instance: 71, dimension: 20 }
solvers:
  unshared:
    islands: &islands
      - { algorithm: bfgs, restart: true }
      - { algorithm: axes, restart: true }
      - { algorithm: cmaes, restart: true, growth: 1 }
      - { algorithm: cmaes, restart: true, population: 200 }
      - { algorithm: lshade, restart: true, population: 120 }
    migration: { topology: full, migrants: 1, archive_members: 0 }
    allocation: adaptive
  shared:
    islands: *islands
    migration: { topology: full, migrants: 1, archive_members: 5 }
    allocation: adaptive
runs: 7
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 7004
