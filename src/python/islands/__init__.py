"""Islands, a black-box optimiser.

>>> import islands
>>> result = islands.minimize(lambda x: (x[0] - 1)**2 + x[1]**2, bounds=[(-5, 5)] * 2, seed=1)

The search runs in the engine, a child process, which asks this package for the values of batches of points.
"""

from ._errors import IslandsError, IslandsWarning
from ._fit import curve_fit
from ._jobs import load, run
from ._minimize import minimize
from ._results import Result, Study

__all__ = ["IslandsError", "IslandsWarning", "Result", "Study", "curve_fit", "load", "minimize", "run"]
__version__ = "0.1.0"
