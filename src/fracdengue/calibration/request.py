"""What a user asks of a fit, checked before any work is done."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real
from pathlib import Path
from typing import Any, Self

from fracdengue.casefiles.reader import CaseSeries, read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.errors import InputError, unknown_name
from fracdengue.models.catalogue import ModelLike, load_model
from fracdengue.models.cautions import slips
from fracdengue.models.declaration import Model
from fracdengue.models.problem import Problem

CASES, REPORTING, DISPERSION = "cases", "reporting", "dispersion"
#: With fewer humans than this in all, the compartments hold shares of the population.
SMALLEST_HEADCOUNT = 10
#: The model's people may differ from the population by this share without a warning.
POPULATION_TOLERANCE = 0.01


@dataclass(frozen=True, eq=False)
class FitRequest:
    """A model and the options of `fracdengue.fit` that say how to fit it. Make one with `of`.

    With `estimate` the model runs as declared; without, it is rescaled to the counts.
    """

    model: Model
    population: float | None = None
    estimate: dict[str, tuple[float, float]] = field(default_factory=dict)
    #: In the types that JSON has.
    parameters: dict[str, Any] = field(default_factory=dict)
    initial: dict[str, float] = field(default_factory=dict)
    observe: str = CASES
    profile: tuple[str, ...] = ()
    seasonal: bool | None = None
    memory: bool = False
    pool_seasons: bool = False

    @classmethod
    def of(
        cls,
        model: ModelLike,
        population: float | None,
        *,
        estimate: Mapping[str, Any] | None = None,
        parameters: Mapping[str, Any] | None = None,
        initial: Mapping[str, float] | None = None,
        observe: str | None = None,
        profile: str | Iterable[str] | None = None,
        **switches: Any,
    ) -> Self:
        """Load the model, and refuse a bad name or bound, or options that do not go together."""
        given = {"estimate": estimate, "parameters": parameters, "initial": initial}
        for option, values in given.items():
            if values is not None and not isinstance(values, Mapping):
                raise InputError(f"{option} is {values!r}. Give a dictionary, with names as keys.")
        several = isinstance(profile, Iterable) and not isinstance(profile, str)
        profiled: Any = profile if several else [profile] * (profile is not None)
        request = cls(
            load_model(model),
            population,
            {str(name): _bounds(name, ends) for name, ends in (estimate or {}).items()},
            {str(name): _plain(value) for name, value in (parameters or {}).items()},
            {str(name): _plain(value) for name, value in (initial or {}).items()},
            CASES if observe is None else str(observe),
            tuple(dict.fromkeys(map(str, profiled))),
            **switches,
        )
        request._check_declared() if request.estimate else request._check_rescaled()
        return request

    @cached_property
    def problem(self) -> Problem:
        """The model at the values that were set. An order that was set is held."""
        model, values = self.model, self.model_parameters
        problem = Problem.of(model, values, self.initial)
        held = {name: values[name] for name in model.orders if name in values}
        if self.estimate or not held:
            return problem
        fixed = replace(
            model,
            parameters={**model.parameters, **held},
            fixed_orders={**model.fixed_orders, **held},
        )
        return Problem.of(fixed, values, self.initial)

    @property
    def has_reporting(self) -> bool:
        """Whether `reporting` means the share that is counted, and not a name in the model."""
        return REPORTING not in (*self.model.parameters, *self.model.states)

    @property
    def model_parameters(self) -> dict[str, Any]:
        is_share = self.has_reporting and self.estimate
        return {x: y for x, y in self.parameters.items() if not (is_share and x == REPORTING)}

    @property
    def observes_level(self) -> bool:
        return self.observe in self.model.states

    @cached_property
    def declared_people(self) -> tuple[float, float]:
        """The fewest and the most humans that the model may start with, in its own units."""
        initial = self.problem.initial
        ends = [self.estimate.get(name, (initial[name],) * 2) for name in self.model.humans]
        return sum(low for low, _ in ends), sum(high for _, high in ends)

    @property
    def in_shares(self) -> bool:
        return self.declared_people[1] < SMALLEST_HEADCOUNT

    @property
    def people(self) -> float:
        """The population; if none was given, the most that the model may start with."""
        return self.declared_people[1] if self.population is None else self.population

    @property
    def people_per_unit(self) -> float:
        return self.people if self.in_shares else 1.0

    @property
    def people_range(self) -> list[float]:
        return [self.people_per_unit * people for people in self.declared_people]

    def people_apart(self, low: float, high: float) -> bool:
        """Whether the population lies clearly outside a range."""
        return max(low - self.people, self.people - high) > POPULATION_TOLERANCE * self.people

    def read(self, file: Path, selection: Selection) -> CaseSeries:
        """Read the counts. Levels are never added up in time, as new cases may be."""
        series = read_cases(file, selection)
        if not (self.observes_level and selection.period):
            return series
        try:
            own = read_cases(file, selection.model_copy(update={"period": None})).period
        except InputError:  # only the option says what the periods are
            return series
        if own != series.period:
            raise InputError(
                f"--period {series.period} would add up the {own}s, but {self.observe} is a "
                "compartment, whose levels do not add up. Leave --period out."
            )
        return series

    def cautions(self) -> Iterator[str]:
        """Warn of likely slips in the model, and of people who are not the population."""
        if not self.estimate:
            yield from slips(self.problem, fitting=True)
            return
        # Orders that are estimated apart will differ.
        orders = [name for name in self.model.orders if name in self.estimate]
        yield from slips(self.problem.changed({x: 0.9 ** (i + 1) for i, x in enumerate(orders)}))
        low, high = self.people_range
        if self.people_apart(low, high):
            nearest = min(max(self.people, low), high)
            yield (
                f"The population is {self.people:,.0f}, but {self.model.name} starts with "
                f"{nearest:,.0f} people. It runs as declared, so the estimates are for "
                f"{nearest:,.0f}. To change that, use --init, and --set for any parameter that "
                "holds the number of people."
            )

    def _check_rescaled(self) -> None:
        if self.population is None:
            raise InputError(
                "The population is not given. Add --population, the number of people who live in "
                "the area that the file covers."
            )
        remedy = "Name the unknowns with --estimate NAME=LOW:HIGH, and the model runs as declared."
        if self.initial:
            raise InputError(
                "--init needs --estimate: without it, the fit works out where the outbreak "
                f"starts. {remedy}"
            )
        if self.has_reporting and REPORTING in self.parameters:
            raise InputError(
                f"--set {REPORTING} needs --estimate: without it, the share of infections that "
                f"is reported is always estimated. {remedy}"
            )
        self._check_column()
        if self.observe != CASES:
            raise InputError(
                f"--observe {self.observe} needs --estimate: without it, the counts are new "
                f"infections. {remedy}"
            )
        Problem.of(self.model, self.parameters)
        for name, value in self.parameters.items():
            if not isinstance(value, float):
                raise InputError(
                    f"{name} is not set to a plain number, but without --estimate a fit starts "
                    f"from a steady state. {remedy}"
                )

    def _check_declared(self) -> None:
        self._check_switches()
        self._check_unknowns()
        self._check_column()
        if self.model.tally_rates.get(self.observe) == "0":
            raise InputError(
                f"Nobody is ever infected in {self.model.name}, so it has no cases to fit. Declare "
                "the flows that infect people as Infection, or --observe another column."
            )
        share = self.parameters.get(REPORTING, 1.0) if self.has_reporting else 1.0
        if not (isinstance(share, float) and 0 < share < math.inf):
            raise InputError(f"{REPORTING} is {share!r}. Give a number above 0, such as 0.1.")
        if self.in_shares and self.population is None:
            raise InputError(
                f"The compartments of {self.model.name} are shares of a population. Add "
                "--population, which turns them into people."
            )
        for name in self.profile:
            if name not in self.estimate:
                raise InputError(
                    f"Cannot profile {name!r}, as it is not named with --estimate. Choose from: "
                    f"{', '.join(self.estimate)}."
                )

    def _check_switches(self) -> None:
        if self.seasonal:
            raise InputError(
                "--seasonal does not go with --estimate, under which the model runs as declared. "
                "Write the seasons into a rate, as in b * (1 + a * cos(2 * pi * t / 365)), in the "
                "model or with --set."
            )
        if self.memory:
            self._check_orders()
        if self.pool_seasons:
            raise InputError(
                "--pool-seasons does not go with --estimate, under which the model runs once, "
                "from its own initial state. Leave one out, or take a season with --from and --to."
            )

    def _check_orders(self) -> None:
        """The twin must be at order 1 throughout, and free to make up for it."""
        orders = [name for name in self.model.orders if name in self.estimate]
        for name in self.model.orders:
            reaches = self.estimate[name][1] if name in orders else self.problem.parameters[name]
            if not orders or (isinstance(reaches, Real) and reaches < 1):
                raise InputError(
                    f"--memory compares the estimated orders with order 1, so it needs --estimate "
                    f"{name}=0.2:1, or other bounds that end at 1."
                    + f" Or hold it with --set {name}=1."
                    * (len(self.model.orders) > 1)
                )
        if len(orders) == len(self.estimate):
            raise InputError(
                "--memory needs more unknowns than the orders: a lower order changes the rates "
                "too, and order 1 must be free to do the same. Add the rates with --estimate."
            )

    def _check_unknowns(self) -> None:
        model = self.model
        known = [*model.parameters, *model.states, *[REPORTING] * self.has_reporting]
        for name in self.parameters:
            if name in model.states:
                raise InputError(f"{name} is a compartment. Give its initial value with --init.")
        for name, (_, high) in self.estimate.items():
            if name == DISPERSION:
                raise InputError(
                    f"{DISPERSION} names the noise in the counts, which is always estimated. Leave "
                    "it out of --estimate, and rename any parameter of that name."
                )
            if name in ("chain", "draw"):
                raise InputError(f"{name} names an axis of posterior.nc. Rename it in the model.")
            if name not in known:
                raise unknown_name(f"parameter or compartment of {model.name}", name, known)
            if name in self.parameters or name in self.initial:
                raise InputError(f"{name} is both given a value and estimated. Keep one.")
            if name in model.orders and high > 1:
                raise InputError(
                    f"{name} is a fractional order, so it cannot reach {high:g}. Give bounds "
                    f"within 0 and 1, such as {name}=0.2:1."
                )

    def _check_column(self) -> None:
        if self.observe not in self.model.columns:
            kind = f"compartment or tally of {self.model.name}"
            raise InputError(
                f"{unknown_name(kind, self.observe, self.model.columns)} To choose a column of "
                "the file, use --cases."
            )


def _bounds(name: str, ends: Any) -> tuple[float, float]:
    match _plain(ends):
        case [float(low), float(high)]:
            pass
        case _:
            raise InputError(f"The bounds of {name} are {ends!r}. Give two numbers, low and high.")
    given = f"The bounds of {name} are {low:g} and {high:g}."
    if not (0 <= low < math.inf and 0 <= high < math.inf):
        raise InputError(f"{given} Give finite numbers, 0 or more.")
    if low > high:
        raise InputError(f"{given} Give the lower bound first.")
    if low == high:
        raise InputError(f"{given} Give two that differ, or hold it with --set or --init.")
    return low, high


def _plain(value: Any) -> Any:
    """Numbers as floats, and arrays or tuples as lists."""
    if isinstance(value, Real):
        return float(value)
    if hasattr(value, "tolist"):
        return _plain(value.tolist())
    return [*map(_plain, value)] if isinstance(value, list | tuple | range) else value
