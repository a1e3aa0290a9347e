# Imamura and Tagawa, Tables 5 to 8. They give no settings; these are a reconstruction.
problems:
  - { builtin: dtlz1, name: dtlz1-goal-0.6, objectives: 8, goals: 0.6 }
  - { builtin: dtlz1, name: dtlz1-goal-0.8, objectives: 8, goals: 0.8 }
  - { builtin: dtlz1, name: dtlz1-goal-1.5, objectives: 8, goals: 1.5 }
  - { builtin: dtlz2, name: dtlz2-goal-0.6, objectives: 8, goals: 0.6 }
  - { builtin: dtlz2, name: dtlz2-goal-0.8, objectives: 8, goals: 0.8 }
  - { builtin: dtlz2, name: dtlz2-goal-1.5, objectives: 8, goals: 1.5 }
  - { builtin: dtlz4, name: dtlz4-goal-0.6, objectives: 8, goals: 0.6 }
  - { builtin: dtlz4, name: dtlz4-goal-0.8, objectives: 8, goals: 0.8 }
  - { builtin: dtlz4, name: dtlz4-goal-1.5, objectives: 8, goals: 1.5 }
solvers:
  ignore-goals: { islands: [{ algorithm: demho, population: 100, selection: ignore-goals }] }
  feasible-first: { islands: [{ algorithm: demho, population: 100, selection: feasible-first }] }
  switching: { islands: [{ algorithm: demho, population: 100, selection: switching }] }
runs: 50
stop: { generations: 400 }
seed: 1
