"""Times a function on windows, in a process of its own, so that any version can be imported.

`python -m benchmarks.window_timer MODULE FUNCTION WINDOWS.npy RATE` prints the median time.
"""

import json
import sys
from functools import partial
from importlib import import_module

import numpy as np

from benchmarks.yardstick import median_timing, time_calls

REPEATS = 15

if __name__ == "__main__":
    name, function, file, rate = sys.argv[1:]
    module = import_module(name)
    calls = (partial(getattr(module, function), window, int(rate)) for window in np.load(file))
    timing = median_timing([time_calls(call, REPEATS) for call in calls])
    print(json.dumps({"version": module.__version__, "timing": vars(timing)}))
