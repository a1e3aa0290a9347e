# The default ensemble's score when it must keep 32 workers busy, which leaves it 47 epochs.
problems:
  - { builtin: bbob, function: 1..24, instance: 71..75, dimension: 10 }
solvers:
  parallel-32: { parallel: 32 }
runs: 1
stop: { evaluations_per_variable: 300, error: 1e-8 }
seed: 7001
