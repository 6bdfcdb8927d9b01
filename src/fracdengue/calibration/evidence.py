"""Decide whether counts show memory, by the likelihood ratio of the order and by rivals to it.

Nothing is sampled, so the conclusion depends on neither the seed nor the length of any chain.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.special import chdtrc, comb, ndtri

from fracdengue.calibration.likelihood import Values
from fracdengue.calibration.optimize import Optimum, best_fits, climb, jacobian, promising_starts
from fracdengue.calibration.priors import WIDEST_SCORE
from fracdengue.calibration.problem import Calibration, ForwardModel

#: The chance that order 1 gives so high a ratio: for one common order; for orders that are free to
#: differ, which is a second try; and for evidence that counts as strong.
LEVEL, FREE_LEVEL, STRONG_LEVEL = 0.05, 0.01, 0.001
CRITICAL_RATIO, STRONG_RATIO = (float(ndtri(level) ** 2) for level in (LEVEL, STRONG_LEVEL))
#: What an unknown costs in deviance, as in AIC.
CHARGE = 2.0
#: A lower autocorrelation of the residuals is no misfit to speak of, however long the series.
SLIGHT_RUNS = 0.2
#: The mildest memory worth the name.
MILDEST = 0.95
#: A search ends when its steps gain less deviance than this: at first, and in the end.
ROUGH, FINE = 0.2, 0.02


@dataclass(frozen=True)
class Rival:
    """An order-1 model with another freedom than the order."""

    calibration: Calibration
    #: Searches start at the twin's best fit, and at the fractional model's with these changes.
    nudges: Sequence[Mapping[str, float]] = ()
    #: What it pays in deviance for the freedom that the twin lacks.
    charge: float = 0.0


@dataclass(frozen=True)
class Hypotheses:
    """A calibration with memory, its order-1 twin, and the rivals. Make one with `of`."""

    fractional: Calibration
    orders: tuple[str, ...]
    twin: Calibration
    rivals: Mapping[str, Rival] = field(default_factory=dict)
    #: How many searches start afresh, and changes to the twin's best fit from which more do.
    starts: int = 8
    nudges: Sequence[Mapping[str, float]] = ()
    #: Values of the unknowns at which a search has already found a good fit, of either model.
    hints: Sequence[Mapping[str, float]] = ()

    @classmethod
    def of(cls, calibration: Calibration, orders: Iterable[str], **options: Any) -> "Hypotheses":
        """Test the unknowns named in `orders`. The twin holds them at 1, and differs in no more."""
        orders = tuple(orders)
        return cls(calibration, orders, calibration.holding(dict.fromkeys(orders, 1.0)), **options)

    @cached_property
    def common(self) -> Calibration:
        """The fractional model with every order equal to the first."""
        if len(self.orders) < 2:
            return self.fractional
        priors = {x: y for x, y in self.fractional.priors.items() if x not in self.orders[1:]}
        model = _CommonOrder(self.fractional.model, self.orders)
        return replace(self.fractional, model=model, priors=priors)

    def holding(self, held: Mapping[str, float]) -> "Hypotheses":
        rivals = {
            name: replace(rival, calibration=rival.calibration.holding(held))
            for name, rival in self.rivals.items()
        }
        fractional, twin = self.fractional.holding(held), self.twin.holding(held)
        return replace(self, fractional=fractional, twin=twin, rivals=rivals)

    def lead(self, fit: Optimum, rival: str, other: Optimum) -> float:
        """By how much deviance a fit with memory beats a rival's, if granted the rival's priors."""
        own, wider = self.twin.priors, self.rivals[rival].calibration.priors
        relief = sum(
            own[name].score(fit.unknowns[name]) ** 2 - prior.score(fit.unknowns[name]) ** 2
            for name, prior in wider.items()
            if own.get(name, prior) != prior
        )
        return 2 * (fit.height - other.height) + float(relief)


@dataclass(frozen=True)
class Evidence:
    """The best fit under each hypothesis, all at one level of noise, and what follows from them."""

    hypotheses: Hypotheses
    twin: Optimum
    #: With one order for all, and with each order free. They are the same if there is only one.
    common: Optimum
    free: Optimum
    #: Of the better model's residuals: at lag 1, and the factor by which they inflate a ratio.
    autocorrelation: float
    inflation: float
    #: Only fitted if the ratio is significant.
    rivals: Mapping[str, Optimum] = field(default_factory=dict)
    #: Only fitted if it is not: the best fit that has even the mildest memory.
    mildest: Optimum | None = None

    def ratio(self, better: Optimum, worse: Optimum) -> float:
        """Twice the log likelihood ratio, deflated for autocorrelation."""
        return 2 * (better.height - worse.height) / self.inflation

    @property
    def orders_differ(self) -> bool:
        """Whether free orders give the stronger evidence, at the stricter level that they face."""
        common, free = self._chances
        return len(self.hypotheses.orders) > 1 and free / FREE_LEVEL < common / LEVEL

    @property
    def best(self) -> Optimum:
        return self.free if self.orders_differ else self.common

    @property
    def orders(self) -> dict[str, float]:
        names = self.hypotheses.orders
        return {x: self.best.unknowns[x if self.orders_differ else names[0]] for x in names}

    @property
    def p_value(self) -> float:
        return self._chances[self.orders_differ]

    @property
    def is_significant(self) -> bool:
        return self.p_value < (FREE_LEVEL if self.orders_differ else LEVEL)

    @property
    def misfits(self) -> bool:
        """Whether the counts stay on one side of even the better model's curve for long."""
        chance = -ndtri(LEVEL) / np.sqrt(self.hypotheses.twin.observed.sum())
        return bool(self.autocorrelation > max(SLIGHT_RUNS, chance))

    @property
    def leads(self) -> dict[str, float]:
        """By how much memory beats each rival, after both have paid for their unknowns."""
        paid = CHARGE * (len(self.hypotheses.orders) if self.orders_differ else 1)
        return {
            name: self.hypotheses.lead(self.best, name, fit) / self.inflation
            + self.hypotheses.rivals[name].charge
            - paid
            for name, fit in self.rivals.items()
        }

    @property
    def explanation(self) -> str | None:
        """The best rival, if it explains the counts as well as memory does.

        Against strong evidence from a model that fits, it must do clearly better.
        """
        is_strong = self.p_value < STRONG_LEVEL and not self.misfits
        leads = {x: y for x, y in self.leads.items() if y <= -CRITICAL_RATIO * is_strong}
        return min(leads, key=leads.__getitem__, default=None)

    @property
    def conclusion(self) -> str:
        """One of "helps", "mixed", "no_evidence" and "hurts"."""
        if self.mildest and self.ratio(self.twin, self.mildest) > CRITICAL_RATIO:
            return "hurts"
        if not self.is_significant or self.explanation:
            return "no_evidence"
        if self.misfits:
            return "mixed" if self.p_value < STRONG_LEVEL else "no_evidence"
        return "helps"

    @property
    def _chances(self) -> tuple[float, float]:
        count = max(1, len(self.hypotheses.orders))
        common, free = (self.ratio(fit, self.twin) for fit in (self.common, self.free))
        return boundary_p_value(common, 1), boundary_p_value(free, count)


def boundary_p_value(ratio: float, orders: int) -> float:
    """The chance of so high a ratio when the orders are on their bound (Self and Liang, 1987).

    Each estimate then leaves the bound half of the time, and adds a degree of freedom if it does.
    """
    if ratio <= 0:
        return 1.0
    off = np.arange(1, orders + 1)
    return float(comb(orders, off) @ chdtrc(off, ratio) / 2**orders)


def runs_in(residuals: np.ndarray) -> tuple[float, float]:
    """The autocorrelation at lag 1, and how far runs inflate the variance of a smooth trend.

    A missing residual is 0. The factor is that of an AR(1) process or, if more, the sum over the
    lags up to the first that is not positive, which sees a slow drift under noise.
    """
    if not (total := residuals @ residuals) > 0:
        return 0.0, 1.0
    lags = np.correlate(residuals, residuals, "full")[len(residuals) - 1 :] / total
    first, falling = float(lags[1]), np.minimum.accumulate(lags[1:])
    return first, max((1 + first) / (1 - first), float(1 + 2 * falling[falling > 0].sum()))


def weigh_memory(hypotheses: Hypotheses, cores: int = 1) -> Evidence:
    """Fit a model with memory and without, and then the rivals if memory seems to help."""
    twin, common = _explore(hypotheses, cores)
    hypotheses = hypotheses.holding(_noise(hypotheses.common, common))
    orders, ones = hypotheses.orders, dict.fromkeys(hypotheses.orders, 1.0)

    def best(calibration: Calibration, *starts: Mapping[str, float]) -> Optimum:
        return best_from(calibration, starts, FINE, cores)

    # Each climbs from the other's best too, lest it lose through a poorer search.
    twin = best(hypotheses.twin, twin.unknowns, common.unknowns)
    free = common = best(hypotheses.common, common.unknowns, twin.unknowns | ones)
    if len(orders) > 1:
        equal = common.unknowns | dict.fromkeys(orders, common.unknowns[orders[0]])
        apart = (twin.unknowns | ones | {name: 0.6} for name in orders)
        free = best(hypotheses.fractional, equal, *apart)
    # With its orders held, the fractional model may be the worse. Its runs are then no noise.
    if twin.height > free.height:
        residuals = hypotheses.twin.residuals(twin.scores[None])[0]
    else:
        residuals = hypotheses.fractional.residuals(free.scores[None])[0]
    evidence = Evidence(hypotheses, twin, common, free, *runs_in(residuals))
    if evidence.is_significant:
        # Before the twin is rejected, it gets every start that its rivals end on.
        start = twin.unknowns
        rivals = {
            name: best(x.calibration, start, *({**evidence.best.unknowns, **y} for y in x.nudges))
            for name, x in hypotheses.rivals.items()
        }
        twin = best(hypotheses.twin, start, *(fit.unknowns for fit in rivals.values()))
        return replace(evidence, twin=twin, rivals=rivals)
    if not orders:
        return replace(evidence, mildest=free)
    if min(free.unknowns[name] for name in orders) < MILDEST:
        return evidence
    mild = (best(hypotheses.fractional.holding({x: MILDEST}), free.unknowns) for x in orders)
    return replace(evidence, mildest=max(mild, key=lambda fit: fit.height))


def best_from(
    calibration: Calibration, starts: Iterable[Mapping[str, float]], gain: float, cores: int
) -> Optimum:
    """The best fit from these values of the unknowns, to within about `gain` in deviance."""
    scores = [calibration.scores(start) for start in starts]
    tolerance = gain / calibration.observed.sum()
    optima = climb(calibration, scores, 60, tolerance=tolerance, cores=cores)
    return max(optima, key=lambda fit: fit.height)


def _explore(hypotheses: Hypotheses, cores: int) -> tuple[Optimum, Optimum]:
    """Rough best fits of the twin, and of the model with one common order."""

    def afresh(calibration: Calibration, count: int) -> Optimum:
        drawn = promising_starts(calibration, count, np.random.default_rng(0))
        starts = [*drawn, *map(calibration.scores, hypotheses.hints)]
        tolerance = ROUGH / calibration.observed.sum()
        return best_fits(calibration, starts, 15, 1, tolerance=tolerance, cores=cores)[0]

    first = afresh(hypotheses.twin, hypotheses.starts)
    other = afresh(hypotheses.common, -(-hypotheses.starts // 2))
    nudged = [{**first.unknowns, **nudge} for nudge in hypotheses.nudges]
    twin = best_from(hypotheses.twin, [first.unknowns, *nudged], ROUGH, cores)
    lower = twin.unknowns | dict.fromkeys(hypotheses.orders, 0.8)
    return twin, best_from(hypotheses.common, [other.unknowns, lower], ROUGH, cores)


def _noise(calibration: Calibration, fit: Optimum) -> dict[str, float]:
    """The dispersion of a fit, lowered to allow for the unknowns that were fitted.

    The likeliest dispersion understates the noise by their share of the counts, and would
    overstate every ratio.
    """
    if "dispersion" not in calibration.names:
        return {}
    strengths = np.linalg.svd(jacobian(calibration, fit.scores), compute_uv=False) ** 2
    counts = calibration.observed.sum()
    kept = max(1 - (strengths / (1 + strengths)).sum() / counts, 1 / counts)
    sizes = calibration.priors["dispersion"].value(np.linspace(-WIDEST_SCORE, WIDEST_SCORE, 200))
    sizes = np.append(sizes[sizes < fit.unknowns["dispersion"]], fit.unknowns["dispersion"])
    residuals = calibration.likelihood.residuals(
        calibration.cases, fit.expected[None], {"dispersion": sizes}
    )
    deviances = (residuals**2).sum(axis=1)
    return {"dispersion": float(np.interp(kept * deviances[-1], deviances, sizes))}


class _CommonOrder(ForwardModel):
    """A model whose orders all follow the first."""

    def __init__(self, model: ForwardModel, orders: Sequence[str]) -> None:
        self._model, self._orders, self.name = model, orders, model.name

    def values(self, unknowns: Values) -> Values:
        return self._model.values(unknowns | dict.fromkeys(self._orders, unknowns[self._orders[0]]))

    def expected(
        self, values: Values, cores: int = 1, periods: int | None = None, verify: bool = False
    ) -> np.ndarray:
        return self._model.expected(values, cores, periods, verify)

    def affected(self, unknown: str) -> slice | np.ndarray:
        return self._model.affected(unknown)

    def guesses(self, calibration: Calibration, scores: np.ndarray) -> list[np.ndarray]:
        return self._model.guesses(calibration, scores)
