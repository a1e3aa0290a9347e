# Yamamura (2015), Table 4.1. Set data to the folder of the CEC 2015 organisers' files.
problems:
  - { builtin: cec2015, function: 1..15, dimension: 30, data: input_data }
solvers:
  standard: { islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: standard }] }
  none: { islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: none }] }
  adaptive: { islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: adaptive }] }
  box-0.5:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: box, box_scale: 0.5 }]
  box-1.0:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: box, box_scale: 1.0 }]
  box-1.5:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: box, box_scale: 1.5 }]
  box-2.0:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: box, box_scale: 2.0 }]
runs: 51
stop: { evaluations_per_variable: 10000, error: 1e-8 }
seed: 1
