# Imamura and Tagawa, Tables 2 to 4. They give no settings; these are a reconstruction.
problems:
  - { builtin: dtlz3, name: dtlz3-m4, objectives: 4 }
  - { builtin: dtlz3, name: dtlz3-m6, objectives: 6 }
  - { builtin: dtlz3, name: dtlz3-m8, objectives: 8 }
solvers:
  peh: { islands: [{ algorithm: demho, population: 200, indicator: peh }] }
  epsilon: { islands: [{ algorithm: demho, population: 200, indicator: epsilon }] }
  crowding: { islands: [{ algorithm: demho, population: 200, indicator: crowding }] }
runs: 50
stop: { generations: 400 }
seed: 1
