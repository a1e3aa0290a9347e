# Himmelblau's function has four minima of equal value. A niching island finds them all, and the result lists them as optima.
problem:
  name: himmelblau
  variables:
    x: [-5, 5]
    y: [-5, 5]
  minimize: (x^2 + y - 11)^2 + (x + y^2 - 7)^2
islands:
  - { algorithm: nrba, optima: 4, count: 2 }
