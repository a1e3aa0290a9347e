# Imamura and Tagawa, Tables 2 to 4. They give no settings; these are a reconstruction.
problems:
  - { builtin: dtlz1, name: dtlz1-m4, objectives: 4 }
  - { builtin: dtlz1, name: dtlz1-m6, objectives: 6 }
  - { builtin: dtlz1, name: dtlz1-m8, objectives: 8 }
  - { builtin: dtlz2, name: dtlz2-m4, objectives: 4 }
  - { builtin: dtlz2, name: dtlz2-m6, objectives: 6 }
  - { builtin: dtlz2, name: dtlz2-m8, objectives: 8 }
  - { builtin: dtlz4, name: dtlz4-m4, objectives: 4 }
  - { builtin: dtlz4, name: dtlz4-m6, objectives: 6 }
  - { builtin: dtlz4, name: dtlz4-m8, objectives: 8 }
solvers:
  peh: { islands: [{ algorithm: demho, population: 100, indicator: peh }] }
  epsilon: { islands: [{ algorithm: demho, population: 100, indicator: epsilon }] }
  crowding: { islands: [{ algorithm: demho, population: 100, indicator: crowding }] }
runs: 50
stop: { generations: 400 }
seed: 1
