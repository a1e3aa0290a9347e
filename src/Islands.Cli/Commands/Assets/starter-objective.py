"""A starter objective: the can with the least metal that holds a litre. Put your own model in evaluate()."""
import math
import sys


def evaluate(radius, height):
    """Return the objective, then each constraint. A constraint is met when it is at most 0."""
    area = 2 * math.pi * radius * (radius + height)
    volume = math.pi * radius**2 * height
    return area, 1000 - volume


# Each line of input is a point, and gets one line of numbers in answer. Print anything else to sys.stderr.
for line in sys.stdin:
    print(*evaluate(*map(float, line.split())), flush=True)
