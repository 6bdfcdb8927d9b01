"""How hard a fit works. Light to import, as the pipeline's config uses it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

#: A fit reports the order `alpha` as `order_alpha`.
ORDER_PREFIX = "order_"


class Sampling(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    ensembles: Annotated[int, Field(ge=2, le=64)] = 2
    #: In each ensemble; raised if need be to twice the number of unknowns.
    walkers: Annotated[int, Field(ge=8, le=1024)] = 32
    #: Steps that are discarded, and steps after those.
    warmup: Annotated[int, Field(ge=20, le=1_000_000)]
    steps: Annotated[int, Field(ge=20, le=1_000_000)]


Steps = Annotated[int, Field(ge=20, le=100_000)]


class FitSettings(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    #: Least-squares descents with which each ensemble looks for the posterior's modes.
    starts: Annotated[int, Field(ge=2, le=1000)] = 12
    #: In each of the two ensembles; raised if need be to twice the number of unknowns.
    walkers: Annotated[int, Field(ge=8, le=256)] = 24
    warmup: Steps = 180
    #: After the warm-up. Between these, the chains stop as soon as they have converged.
    fewest_steps: Steps = 800
    most_steps: Steps = 6000
    #: Parameter sets that carry the posterior from one forecast to the next.
    particles: Annotated[int, Field(ge=100, le=20_000)] = 2000
    #: The solver's tolerance while sampling. Its effect on the fit is measured afterwards.
    rtol: Annotated[float, Field(ge=1e-6, le=1e-3)] = 1e-4

    @model_validator(mode="after")
    def _has_room(self) -> Self:
        if self.fewest_steps > self.most_steps:
            raise ValueError("fewest_steps must not exceed most_steps")
        return self

    @property
    def sampling(self) -> Sampling:
        """The proposals are still being learnt in the first quarter of the steps."""
        settling = min(self.fewest_steps // 4, self.fewest_steps - 20)
        steps = self.fewest_steps - settling
        return Sampling(walkers=self.walkers, warmup=self.warmup + settling, steps=steps)


FULL = FitSettings()
QUICK = FitSettings(
    starts=6, walkers=20, warmup=60, fewest_steps=100, most_steps=300, particles=400
)


@dataclass(frozen=True)
class FitRun:
    """How one fit is computed. Only `settings` and `seed` affect its result."""

    settings: FitSettings
    seed: int
    cores: int = 1
    checkpoints: Path | None = None
