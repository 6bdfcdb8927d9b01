"""Compare a paper's sweep with the true optimum, pricing both by the accurate solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fracdengue.optimal_control.optimum import Optimum
from fracdengue.optimal_control.outcome import Outcome, assess, assess_baseline
from fracdengue.optimal_control.sweep import Conditions, Method, Swept, sweep


@dataclass(frozen=True)
class Comparison:
    optimum: Optimum
    conditions: Conditions
    method: Method

    @cached_property
    def baseline(self) -> Outcome:
        points = self.optimum.outcome.solution.times.size
        return assess_baseline(self.optimum.task, self.optimum.rtol, points)

    @cached_property
    def swept(self) -> Swept:
        return sweep(self.optimum.task, self.conditions, self.method)

    @cached_property
    def published(self) -> Outcome:
        """The outcome of the sweep's control, at the scheme's own times."""
        policy = self.swept.policy
        return assess(self.optimum.task, policy, self.optimum.rtol, policy.times.size)

    @property
    def excess(self) -> float:
        """How much more the sweep's control costs than the optimum."""
        return self.published.objective - self.optimum.outcome.objective

    @property
    def saving_missed(self) -> float:
        """The excess, as a share of what the optimum saves on the baseline."""
        saving = abs(self.baseline.objective - self.optimum.outcome.objective)
        return self.excess / max(saving, 1e-12 * abs(self.baseline.objective), 1e-300)

    def scheme_gap(self, columns: Sequence[str]) -> float:
        """The scheme's largest error under the sweep's control, as a share of a curve's peak."""
        printed, accurate = self.swept.solution, self.published.solution
        exact = {name: np.interp(printed.times, accurate.times, accurate[name]) for name in columns}
        return max(
            float(np.abs(printed[name] - y).max() / (np.abs(y).max() or 1))
            for name, y in exact.items()
        )

    @property
    def shortfalls(self) -> list[str]:
        stalled = (
            f"The sweep did not converge in {self.swept.iterations} iterations: it still changes "
            f"by {self.swept.change:.1e}. Lower `relaxation`, or raise `max_iterations`."
        )
        return list(filter(None, [self.optimum.shortfall, "" if self.swept.converged else stalled]))
