"""For bindings.cc: the seconds of a step, without `out` and with it, and a sum over its answers."""

import sys
import time
import timeit

import numpy as np

import remanence

material, method = sys.argv[1:3]
n_points, n_repeats = int(sys.argv[3]), int(sys.argv[6])
size, time_step = float(sys.argv[4]), float(sys.argv[5])

points = remanence.Points(remanence.load(material), n_points, n_components=2)
evaluate = getattr(points, method)
phases = 1e-3 * (np.arange(n_points)[:, None] * np.array([1, 2]) + np.array([0, 700]))
out = evaluate(size * np.sin(phases), time_step)
points.commit()
field = 2 * size * np.sin(0.3 + phases)
seconds = [min(timeit.repeat(step, timer=time.process_time, repeat=n_repeats, number=1))
           for step in (lambda: evaluate(field, time_step),
                        lambda: evaluate(field, time_step, out=out))]
print([*seconds, float(np.sum(out[0] ** 2))])
