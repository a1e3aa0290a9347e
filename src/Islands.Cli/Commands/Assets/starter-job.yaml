# yaml-language-server: $schema=job.schema.json
# Run this with: islands run job.yaml
problem:
  variables:                        # the program gets them in this order
    radius: [1, 20]
    height: [1, 40]
    # layers: { bounds: [1, 8], integer: true }
    # rate: { bounds: [1e-6, 1], scale: log }
  command: [python3, objective.py]  # or a formula, as in "minimize: radius^2 + height^2"
  constraints: 1                    # numbers that follow the objective in each answer
  timeout: 1m                       # for one evaluation
stop:
  evaluations: 10000
# Without "islands", an ensemble that suits the problem is used. "islands list" shows the algorithms.
# islands: [shade, cmaes]
