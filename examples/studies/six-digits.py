"""The problems of constrained.yaml as a simulator that prints six digits. Its argument is the problem's name.

Each value is in a unit that puts the optimum's size between 1 and 10, so that six digits can show an error of 1e-4.
"""
import sys


def g01(*x):
    a, b, c = x[9:12]
    value = 5 * sum(v - v * v for v in x[:4]) - sum(x[4:])
    return [
        value / 10,
        2 * x[0] + 2 * x[1] + a + b - 10, 2 * x[0] + 2 * x[2] + a + c - 10, 2 * x[1] + 2 * x[2] + b + c - 10,
        a - 8 * x[0], b - 8 * x[1], c - 8 * x[2],
        a - 2 * x[3] - x[4], b - 2 * x[5] - x[6], c - 2 * x[7] - x[8],
    ]


def g04(a, b, c, d, e):
    value = 5.3578547 * c**2 + 0.8356891 * a * e + 37.293239 * a - 40792.141
    u = 85.334407 + 0.0056858 * b * e + 0.0006262 * a * d - 0.0022053 * c * e
    v = 80.51249 + 0.0071317 * b * e + 0.0029955 * a * b + 0.0021813 * c**2
    w = 9.300961 + 0.0047026 * c * e + 0.0012547 * a * c + 0.0019085 * c * d
    return [value / 1e4, u - 92, -u, v - 110, 90 - v, w - 25, 20 - w]


def g06(a, b):
    value = (a - 10)**3 + (b - 20)**3
    return [value / 1000, 100 - (a - 5)**2 - (b - 5)**2, (a - 6)**2 + (b - 5)**2 - 82.81]


def g07(a, b, c, d, e, f, g, h, i, j):
    value = (
        a**2 + b**2 + a * b - 14 * a - 16 * b + (c - 10)**2 + 4 * (d - 5)**2 + (e - 3)**2
        + 2 * (f - 1)**2 + 5 * g**2 + 7 * (h - 11)**2 + 2 * (i - 10)**2 + (j - 7)**2 + 45)
    return [
        value / 10,
        4 * a + 5 * b - 3 * g + 9 * h - 105,
        10 * a - 8 * b - 17 * g + 2 * h,
        -8 * a + 2 * b + 5 * i - 2 * j - 12,
        3 * (a - 2)**2 + 4 * (b - 3)**2 + 2 * c**2 - 7 * d - 120,
        5 * a**2 + 8 * b + (c - 6)**2 - 2 * d - 40,
        a**2 + 2 * (b - 2)**2 - 2 * a * b + 14 * e - 6 * f,
        0.5 * (a - 8)**2 + 2 * (b - 4)**2 + 3 * e**2 - f - 30,
        -3 * a + 6 * b + 12 * (i - 8)**2 - 7 * j,
    ]


def g09(a, b, c, d, e, f, g):
    value = (a - 10)**2 + 5 * (b - 12)**2 + c**4 + 3 * (d - 11)**2 + 10 * e**6 + 7 * f**2 + g**4 - 4 * f * g - 10 * f - 8 * g
    return [
        value / 100,
        2 * a**2 + 3 * b**4 + c + 4 * d**2 + 5 * e - 127,
        7 * a + 3 * b + 10 * c**2 + d - e - 282,
        23 * a + b**2 + 6 * f**2 - 8 * g - 196,
        4 * a**2 + b**2 - 3 * a * b + 2 * c**2 + 5 * f - 11 * g,
    ]


def g10(a, b, c, d, e, f, g, h):
    return [
        (a + b + c) / 1000,
        0.0025 * (d + f) - 1,
        0.0025 * (e + g - d) - 1,
        0.01 * (h - e) - 1,
        -a * f + 833.33252 * d + 100 * a - 83333.333,
        -b * g + 1250 * e + b * d - 1250 * d,
        -c * h + 1250000 + c * e - 2500 * e,
    ]


def spring(wire, coil, turns):
    return [
        100 * (turns + 2) * coil * wire**2,
        1 - coil**3 * turns / (71785 * wire**4),
        (4 * coil**2 - wire * coil) / (12566 * (coil * wire**3 - wire**4)) + 1 / (5108 * wire**2) - 1,
        1 - 140.45 * wire / (coil**2 * turns),
        (wire + coil) / 1.5 - 1,
    ]


problem = {function.__name__: function for function in (g01, g04, g06, g07, g09, g10, spring)}[sys.argv[1]]
for line in sys.stdin:
    try:
        print(*(f"{output:.6g}" for output in problem(*map(float, line.split()))))
    except ZeroDivisionError:
        print("nan")
