# Problems that the default ensemble for constraints was not tuned on: more of CEC 2006 (Liang and others, 2006), and three
# engineering designs. The optima of problems with equalities are those at the default tolerance, 1e-4.
problems:
  - name: g02
    dimension: 20
    bounds: [0, 10]
    minimize: -abs(sum(i, 1, n, cos(x[i])^4) - 2 * prod(i, 1, n, cos(x[i])^2)) / sqrt(sum(i, 1, n, i * x[i]^2))
    subject_to:
      - prod(i, 1, n, x[i]) >= 0.75
      - sum(i, 1, n, x[i]) <= 7.5 * n
    optimum: -0.8036191041
  - name: g03
    dimension: 10
    bounds: [0, 1]
    minimize: -prod(i, 1, n, sqrt(n) * x[i])
    subject_to:
      - sum(i, 1, n, x[i]^2) == 1
    optimum: -1.0005001000
  - name: g05
    dimension: 4
    bounds: [[0, 1200], [0, 1200], [-0.55, 0.55], [-0.55, 0.55]]
    minimize: 3*x[1] + 1e-6*x[1]^3 + 2*x[2] + 2e-6/3 * x[2]^3
    subject_to:
      - x[3] - x[4] <= 0.55
      - x[4] - x[3] <= 0.55
      - 1000*sin(-x[3] - 0.25) + 1000*sin(-x[4] - 0.25) + 894.8 == x[1]
      - 1000*sin(x[3] - 0.25) + 1000*sin(x[3] - x[4] - 0.25) + 894.8 == x[2]
      - 1000*sin(x[4] - 0.25) + 1000*sin(x[4] - x[3] - 0.25) + 1294.8 == 0
    optimum: 5126.4967140071
  - name: g08
    dimension: 2
    bounds: [0, 10]
    minimize: -sin(2*pi*x[1])^3 * sin(2*pi*x[2]) / (x[1]^3 * (x[1] + x[2]))
    subject_to:
      - x[1]^2 - x[2] + 1 <= 0
      - 1 - x[1] + (x[2] - 4)^2 <= 0
    optimum: -0.0958250414
  - name: g11
    dimension: 2
    bounds: [-1, 1]
    minimize: x[1]^2 + (x[2] - 1)^2
    subject_to:
      - x[2] == x[1]^2
    optimum: 0.7499
  - name: g12
    dimension: 3
    bounds: [0, 10]
    minimize: -1 + sum(i, 1, n, (x[i] - 5)^2) / 100
    subject_to:
      - sum(i, 1, n, (x[i] - min(9, max(1, round(x[i]))))^2) <= 0.0625
    optimum: -1
  - name: g13
    dimension: 5
    bounds: [[-2.3, 2.3], [-2.3, 2.3], [-3.2, 3.2], [-3.2, 3.2], [-3.2, 3.2]]
    minimize: exp(prod(i, 1, n, x[i]))
    subject_to:
      - sum(i, 1, n, x[i]^2) == 10
      - x[2]*x[3] == 5*x[4]*x[5]
      - x[1]^3 + x[2]^3 == -1
    optimum: 0.0539415140
  - name: g14
    dimension: 10
    bounds: [0, 10]
    minimize: sum(i, 1, n, x[i] * log(x[i] / sum(j, 1, n, x[j]))) - 6.089*x[1] - 17.164*x[2] - 34.054*x[3] - 5.914*x[4]
      - 24.721*x[5] - 14.986*x[6] - 24.1*x[7] - 10.708*x[8] - 26.662*x[9] - 22.179*x[10]
    subject_to:
      - x[1] + 2*x[2] + 2*x[3] + x[6] + x[10] == 2
      - x[4] + 2*x[5] + x[6] + x[7] == 1
      - x[3] + x[7] + x[8] + 2*x[9] + x[10] == 1
    optimum: -47.7648884595
  - name: g15
    dimension: 3
    bounds: [0, 10]
    minimize: 1000 - x[1]^2 - 2*x[2]^2 - x[3]^2 - x[1]*x[2] - x[1]*x[3]
    subject_to:
      - x[1]^2 + x[2]^2 + x[3]^2 == 25
      - 8*x[1] + 14*x[2] + 7*x[3] == 56
    optimum: 961.7150222899
  - name: g18
    dimension: 9
    bounds: [[-10, 10], [-10, 10], [-10, 10], [-10, 10], [-10, 10], [-10, 10], [-10, 10], [-10, 10], [0, 20]]
    minimize: -0.5 * (x[1]*x[4] - x[2]*x[3] + x[3]*x[9] - x[5]*x[9] + x[5]*x[8] - x[6]*x[7])
    subject_to:
      - x[3]^2 + x[4]^2 <= 1
      - x[9]^2 <= 1
      - x[5]^2 + x[6]^2 <= 1
      - x[1]^2 + (x[2] - x[9])^2 <= 1
      - (x[1] - x[5])^2 + (x[2] - x[6])^2 <= 1
      - (x[1] - x[7])^2 + (x[2] - x[8])^2 <= 1
      - (x[3] - x[5])^2 + (x[4] - x[6])^2 <= 1
      - (x[3] - x[7])^2 + (x[4] - x[8])^2 <= 1
      - x[7]^2 + (x[8] - x[9])^2 <= 1
      - x[2]*x[3] <= x[1]*x[4]
      - x[3]*x[9] >= 0
      - x[5]*x[9] <= 0
      - x[6]*x[7] <= x[5]*x[8]
    optimum: -0.8660254038
  - name: g21
    dimension: 7
    bounds: [[0, 1000], [0, 40], [0, 40], [100, 300], [6.3, 6.7], [5.9, 6.4], [4.5, 6.25]]
    minimize: x[1]
    subject_to:
      - 35*x[2]^0.6 + 35*x[3]^0.6 <= x[1]
      - -300*x[3] + 7500*x[5] - 7500*x[6] - 25*x[4]*x[5] + 25*x[4]*x[6] + x[3]*x[4] == 0
      - 100*x[2] + 155.365*x[4] + 2500*x[7] - x[2]*x[4] - 25*x[4]*x[7] == 15536.5
      - log(900 - x[4]) == x[5]
      - log(x[4] + 300) == x[6]
      - log(700 - 2*x[4]) == x[7]
    optimum: 193.7245100697
  - name: g23
    dimension: 9
    bounds: [[0, 300], [0, 300], [0, 100], [0, 200], [0, 100], [0, 300], [0, 100], [0, 200], [0.01, 0.03]]
    minimize: -9*x[5] - 15*x[8] + 6*x[1] + 16*x[2] + 10 * (x[6] + x[7])
    subject_to:
      - x[9]*x[3] + 0.02*x[6] <= 0.025*x[5]
      - x[9]*x[4] + 0.02*x[7] <= 0.015*x[8]
      - x[1] + x[2] == x[3] + x[4]
      - 0.03*x[1] + 0.01*x[2] == x[9] * (x[3] + x[4])
      - x[3] + x[6] == x[5]
      - x[4] + x[7] == x[8]
    optimum: -400.0551
  - name: g24
    dimension: 2
    bounds: [[0, 3], [0, 4]]
    minimize: -x[1] - x[2]
    subject_to:
      - x[2] <= 2*x[1]^4 - 8*x[1]^3 + 8*x[1]^2 + 2
      - x[2] <= 4*x[1]^4 - 32*x[1]^3 + 88*x[1]^2 - 96*x[1] + 36
    optimum: -5.5080132716
  # Ragsdell and Phillips (1976), in the form of Coello (2000).
  - name: welded-beam
    variables: { h: [0.1, 2], l: [0.1, 10], t: [0.1, 10], b: [0.1, 2] }
    minimize: 1.10471 * h^2 * l + 0.04811 * t * b * (14 + l)
    subject_to:
      - 6000 / (sqrt(2) * h * l) * sqrt(1 + (14 + l/2) * l / (l^2/6 + (h + t)^2/2)
        + (14 + l/2)^2 * (l^2 + (h + t)^2) / (l^2/3 + (h + t)^2)^2) <= 13600
      - 504000 / (b * t^2) <= 30000
      - h <= b
      - 0.10471 * h^2 + 0.04811 * t * b * (14 + l) <= 5
      - h >= 0.125
      - 2.1952 / (t^3 * b) <= 0.25
      - 4.013 * 30e6 * t * b^3 / 6 / 196 * (1 - t / 28 * sqrt(30 / 48)) >= 6000
    optimum: 1.7248523086
  # Golinski (1970), with a continuous number of teeth.
  - name: speed-reducer
    dimension: 7
    bounds: [[2.6, 3.6], [0.7, 0.8], [17, 28], [7.3, 8.3], [7.3, 8.3], [2.9, 3.9], [5, 5.5]]
    minimize: 0.7854*x[1]*x[2]^2 * (3.3333*x[3]^2 + 14.9334*x[3] - 43.0934) - 1.508*x[1] * (x[6]^2 + x[7]^2)
      + 7.4777 * (x[6]^3 + x[7]^3) + 0.7854 * (x[4]*x[6]^2 + x[5]*x[7]^2)
    subject_to:
      - x[1] * x[2]^2 * x[3] >= 27
      - x[1] * x[2]^2 * x[3]^2 >= 397.5
      - 1.93 * x[4]^3 / (x[2] * x[3] * x[6]^4) <= 1
      - 1.93 * x[5]^3 / (x[2] * x[3] * x[7]^4) <= 1
      - sqrt((745 * x[4] / (x[2] * x[3]))^2 + 16.9e6) / (0.1 * x[6]^3) <= 1100
      - sqrt((745 * x[5] / (x[2] * x[3]))^2 + 157.5e6) / (0.1 * x[7]^3) <= 850
      - x[2] * x[3] <= 40
      - x[1] >= 5 * x[2]
      - x[1] <= 12 * x[2]
      - 1.5 * x[6] + 1.9 <= x[4]
      - 1.1 * x[7] + 1.9 <= x[5]
    optimum: 2994.4710661
  # Nowacki (1974).
  - name: three-bar-truss
    variables: { a: [0, 1], b: [0, 1] }
    minimize: 100 * (2 * sqrt(2) * a + b)
    subject_to:
      - (sqrt(2) * a + b) / (sqrt(2) * a^2 + 2 * a * b) <= 1
      - b / (sqrt(2) * a^2 + 2 * a * b) <= 1
      - 1 / (a + sqrt(2) * b) <= 1
    optimum: 263.8958433765
solvers:
  default: {}
  short: { stop: { evaluations_per_variable: 300 } }
runs: 21
stop: { evaluations_per_variable: 10000, error: 1e-4 }
seed: 2006
