"""The calibration problem, which serves optimisation, profiles and every sampler."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Generic, TypeVar

import numpy as np

from fracdengue.calibration.counts import Counts
from fracdengue.calibration.likelihood import Likelihood, Values
from fracdengue.calibration.priors import WIDEST_SCORE, Prior, log_prior


class ForwardModel(ABC):
    """What is calibrated: a map from values to the cases expected in each period.

    A model needs only a `name` and `expected`. It must solve each run independently of the others.
    """

    name: str
    #: The values that go round in a circle, with its length.
    cyclic: Mapping[str, float] = {}

    @abstractmethod
    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        """Reported cases [run, period]; NaN for a run that is impossible or cannot be solved.

        Only the first `periods` are needed, if that is given. `verify` asks for a tighter
        solution, whose error is checked.
        """

    def values(self, unknowns: Values) -> Values:
        """Turn the unknowns, as arrays of any one shape, into what is solved for and reported."""
        return unknowns

    def log_weight(self, values: Values) -> np.ndarray | float:
        """A further term of the log prior, for the samplers. A run at -inf is not solved."""
        return 0.0

    def affected(self, unknown: str) -> slice | np.ndarray:
        """The periods that depend on an unknown. Unknowns that share none share a difference."""
        return slice(None)

    def guesses(self, calibration: "Calibration", scores: np.ndarray) -> list[np.ndarray]:
        """Turn draws from the prior into groups of guesses. A search starts at the best of each."""
        return [scores]


Model = TypeVar("Model", bound=ForwardModel)


@dataclass(frozen=True, eq=False)
class Calibration(Generic[Model]):
    """A model, its data, the priors of its unknowns and the noise.

    Its methods take scores [run, unknown], whose last axis follows `names`.

    Parameters
    ----------
    model
        The map from values to expected cases.
    data
        The counts, or an array of them with NaN where one is missing.
    priors
        The unknowns by name, those of the noise among them.
    likelihood
        The noise model.
    held
        Unknowns that are fixed; see `holding`.
    label
        What progress messages call it.
    """

    model: Model
    data: Counts | np.ndarray
    priors: Mapping[str, Prior]
    likelihood: Likelihood
    held: Mapping[str, float] = field(default_factory=dict)
    label: str = "the model"

    def holding(self, held: Mapping[str, float]) -> "Calibration[Model]":
        """The same problem with some unknowns fixed, inside their priors' range or not."""
        free = {name: prior for name, prior in self.priors.items() if name not in held}
        return replace(self, priors=free, held={**self.held, **held})

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(self.priors)

    @cached_property
    def prior(self) -> Prior:
        """The priors of all unknowns, stacked."""
        return Prior.stacked(self.priors.values())

    @property
    def cases(self) -> np.ndarray:
        return self.data.cases if isinstance(self.data, Counts) else self.data

    @property
    def observed(self) -> np.ndarray:
        return ~np.isnan(self.cases)

    def unknowns(self, scores: np.ndarray) -> Values:
        """The unknowns by name, the held ones too, for scores of any shape."""
        columns = self.prior.value(scores)
        held = {name: np.full(scores.shape[:-1], float(x)) for name, x in self.held.items()}
        return {name: columns[..., i] for i, name in enumerate(self.names)} | held

    def scores(self, unknowns: Mapping[str, Any]) -> np.ndarray:
        """The inverse of `unknowns`. One that is not given is put at its prior's median."""
        columns = [x.score(unknowns[n]) if n in unknowns else 0.0 for n, x in self.priors.items()]
        return np.stack(np.broadcast_arrays(*columns), axis=-1)

    def values(self, scores: np.ndarray) -> Values:
        """What the model solves for and reports, for scores of any shape."""
        return self.model.values(self.unknowns(scores))

    def expected(self, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        """The expected cases [run, period]; NaN for a run that failed."""
        return self.model.expected(self.values(scores), cores)

    def pointwise(self, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        """The log likelihood of each count [run, period]; 0 for a missing one."""
        values = self.values(scores)
        return self.likelihood.pointwise(self.cases, self.model.expected(values, cores), values)

    def residuals(self, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        """Residuals [run, period], whose least squares is the best fit at the given noise."""
        values = self.values(scores)
        return self.likelihood.residuals(self.cases, self.model.expected(values, cores), values)

    def log_density(self, scores: np.ndarray, cores: int = 1) -> np.ndarray:
        """The log posterior density of the scores [run]; NaN where the model fails."""
        values = self.values(scores.clip(-WIDEST_SCORE, WIDEST_SCORE))
        density = self.log_prior(scores, values)
        if (allowed := density > -np.inf).any():
            if not allowed.all():
                values = {name: column[allowed] for name, column in values.items()}
            expected = self.model.expected(values, cores)
            density[allowed] += self.likelihood.total(self.cases, expected, values)
        return density

    def log_prior(self, scores: np.ndarray, values: Values) -> np.ndarray:
        """The log prior density of the scores, whose `values` are given."""
        density = log_prior(scores) + self.model.log_weight(values)
        return np.where(np.abs(scores).max(axis=-1) <= WIDEST_SCORE, density, -np.inf)
