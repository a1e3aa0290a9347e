"""Answers each line "forming pairing initial" with the model's sum of squared errors.

A turns into B, and B reacts with itself:  A' = -forming A,  B' = forming A - pairing B^2.
Only B is measured. The measurements are synthetic: the model at 0.3, 0.02 and 50, rounded to one decimal.
"""
import csv
import math
import sys

LONGEST_STEP = 0.25


def advance(slope, state, span):
    """The classical Runge-Kutta method."""
    steps = math.ceil(span / LONGEST_STEP)
    h = span / steps
    for _ in range(steps):
        k1 = slope(*state)
        k2 = slope(*(y + h / 2 * k for y, k in zip(state, k1)))
        k3 = slope(*(y + h / 2 * k for y, k in zip(state, k2)))
        k4 = slope(*(y + h * k for y, k in zip(state, k3)))
        state = [y + h / 6 * (a + 2 * b + 2 * c + d) for y, a, b, c, d in zip(state, k1, k2, k3, k4)]
    return state


def misfit(measurements, forming, pairing, initial):
    def slope(a, b):
        return -forming * a, forming * a - pairing * b * b

    now, state, total = 0.0, [initial, 0.0], 0.0
    for time, measured in measurements:
        now, state = time, advance(slope, state, time - now)
        total += (state[1] - measured) * (state[1] - measured)
    return total


def main():
    with open("measurements.csv", newline="") as file:
        measurements = [(float(row["minutes"]), float(row["b"])) for row in csv.DictReader(file)]
    for line in sys.stdin:
        print(misfit(measurements, *map(float, line.split())), flush=True)


if __name__ == "__main__":
    main()
