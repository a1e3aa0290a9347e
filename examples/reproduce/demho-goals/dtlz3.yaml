# Imamura and Tagawa, Tables 5 to 8. They give no settings; these are a reconstruction.
problems:
  - { builtin: dtlz3, name: dtlz3-goal-0.6, objectives: 8, goals: 0.6 }
  - { builtin: dtlz3, name: dtlz3-goal-0.8, objectives: 8, goals: 0.8 }
  - { builtin: dtlz3, name: dtlz3-goal-1.5, objectives: 8, goals: 1.5 }
solvers:
  ignore-goals: { islands: [{ algorithm: demho, population: 200, selection: ignore-goals }] }
  feasible-first: { islands: [{ algorithm: demho, population: 200, selection: feasible-first }] }
  switching: { islands: [{ algorithm: demho, population: 200, selection: switching }] }
runs: 50
stop: { generations: 400 }
seed: 1
