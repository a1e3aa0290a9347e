# The cluster of 13 atoms with the least energy, a problem of very many basins. Three variables place each atom.
problems:
  - name: tight box
    dimension: 39
    bounds: [-2, 2]
    minimize: &energy >
      sum(i, 1, 12, sum(j, i + 1, 13,
        4 * ((x[3*i-2] - x[3*j-2])^2 + (x[3*i-1] - x[3*j-1])^2 + (x[3*i] - x[3*j])^2)^-6
        - 4 * ((x[3*i-2] - x[3*j-2])^2 + (x[3*i-1] - x[3*j-1])^2 + (x[3*i] - x[3*j])^2)^-3))
    optimum: -44.326801
  - { name: wide box, dimension: 39, bounds: [-4, 4], minimize: *energy, optimum: -44.326801 }
solvers:
  default: {}
runs: 20
stop: { evaluations_per_variable: 10000, error: 1e-3 }
seed: 1313
