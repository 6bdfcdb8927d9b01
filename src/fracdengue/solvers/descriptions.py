"""Each run's operator as numbers: y = y(0) + instant f + scale I^order f, and its memory terms."""

import numpy as np

from fracdengue.solvers.radau.kernels import INSTANT, ORDER, SCALE, TEMPERING
from fracdengue.solvers.runs import Runs


def describe_kernels(runs: Runs) -> np.ndarray:
    """[run, kernel, column]. Kernel 0 acts on the right-hand side; the rest are memory terms."""
    model = runs.problem.model
    kernels = np.zeros((len(runs), 1 + len(model.memories), 4))
    kernels[:, :, ORDER] = kernels[:, :, SCALE] = 1.0
    main = kernels[:, 0]
    main[:, INSTANT], main[:, SCALE], main[:, ORDER] = model.common_kernel(runs, "This solver")
    for k, term in enumerate(model.memories.values(), start=1):
        kernels[:, k, ORDER], kernels[:, k, TEMPERING] = runs[term.order], runs[term.tempering]
    return kernels
