# Yamamura (2015), chapter 3. Each solver stops at one point of a curve.
problems:
  - { builtin: sphere, name: sphere-2d, dimension: 2, bounds: [-100, 100] }
  - { builtin: sphere, name: sphere-10d, dimension: 10, bounds: [-100, 100] }
  - { builtin: sphere, name: sphere-30d, dimension: 30, bounds: [-100, 100] }
  - { builtin: sphere, name: sphere-50d, dimension: 50, bounds: [-100, 100] }
  - { builtin: sphere, name: sphere-100d, dimension: 100, bounds: [-100, 100] }
  - { builtin: griewank, name: griewank-2d, dimension: 2, bounds: [-100, 100] }
  - { builtin: griewank, name: griewank-10d, dimension: 10, bounds: [-100, 100] }
  - { builtin: griewank, name: griewank-30d, dimension: 30, bounds: [-100, 100] }
  - { builtin: griewank, name: griewank-50d, dimension: 50, bounds: [-100, 100] }
  - { builtin: griewank, name: griewank-100d, dimension: 100, bounds: [-100, 100] }
  - { builtin: rastrigin, name: rastrigin-2d, dimension: 2, bounds: [-100, 100] }
  - { builtin: rastrigin, name: rastrigin-10d, dimension: 10, bounds: [-100, 100] }
  - { builtin: rastrigin, name: rastrigin-30d, dimension: 30, bounds: [-100, 100] }
  - { builtin: rastrigin, name: rastrigin-50d, dimension: 50, bounds: [-100, 100] }
  - { builtin: rastrigin, name: rastrigin-100d, dimension: 100, bounds: [-100, 100] }
solvers:
  standard-100:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: standard }]
    stop: { generations: 100 }
  none-100:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: none }]
    stop: { generations: 100 }
  standard-500:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: standard }]
    stop: { generations: 500 }
  none-500:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: none }]
    stop: { generations: 500 }
  standard-1000:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: standard }]
    stop: { generations: 1000 }
  none-1000:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: none }]
    stop: { generations: 1000 }
  standard-2000:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: standard }]
    stop: { generations: 2000 }
  none-2000:
    islands: [{ algorithm: de, strategy: current-to-pbest/1/bin, cr: 0.5, population: 30, archive: none }]
    stop: { generations: 2000 }
runs: 51
seed: 1
