# The problems of constrained.yaml, answered by a program that prints six digits.
problems:
  - name: g01
    command: python3 six-digits.py g01
    bounds: [[0, 1], [0, 1], [0, 1], [0, 1], [0, 1], [0, 1], [0, 1], [0, 1], [0, 1], [0, 100], [0, 100], [0, 100], [0, 1]]
    constraints: 9
    optimum: -1.5
  - name: g04
    command: python3 six-digits.py g04
    bounds: [[78, 102], [33, 45], [27, 45], [27, 45], [27, 45]]
    constraints: 6
    optimum: -3.06655386718
  - name: g06
    command: python3 six-digits.py g06
    bounds: [[13, 100], [0, 100]]
    constraints: 2
    optimum: -6.96181387558
  - name: g07
    command: python3 six-digits.py g07
    dimension: 10
    bounds: [-10, 10]
    constraints: 8
    optimum: 2.43062090682
  - name: g09
    command: python3 six-digits.py g09
    dimension: 7
    bounds: [-10, 10]
    constraints: 4
    optimum: 6.80630057374
  - name: g10
    command: python3 six-digits.py g10
    bounds: [[100, 10000], [1000, 10000], [1000, 10000], [10, 1000], [10, 1000], [10, 1000], [10, 1000], [10, 1000]]
    constraints: 6
    optimum: 7.04924802053
  - name: spring
    command: python3 six-digits.py spring
    bounds: [[0.05, 2], [0.25, 1.3], [2, 15]]
    constraints: 4
    optimum: 1.2665232788
solvers:
  default: {}
runs: 21
stop: { evaluations_per_variable: 300, error: 1e-4 }
seed: 41221
