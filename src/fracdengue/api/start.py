"""What `simulate`, `analyze` and `control` start from: a model, or a fit."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fracdengue.errors import InputError
from fracdengue.models.catalogue import ModelLike, is_model_file, load_model, model_names
from fracdengue.models.declaration import Model

if TYPE_CHECKING:  # it brings in the calibration, which a plain model can do without
    from fracdengue.api.from_fit import FromFit


@dataclass(frozen=True)
class Start:
    """The arguments of `Problem.of`, and the fit that they come from, if any."""

    model: Model
    parameters: Mapping[str, Any]
    initial: Mapping[str, float]
    fitted: FromFit | None = None

    @classmethod
    def of(
        cls,
        model: ModelLike | None,
        fit: str | Path | None,
        parameters: Mapping[str, Any] | None,
        initial: Mapping[str, float] | None,
        steady: bool = False,
    ) -> Start:
        """With `steady`, the seasons that a fit has added are left out."""
        if fit is not None:
            from fracdengue.api.from_fit import FromFit

            fitted = FromFit(fit, model, parameters or {}, initial or {}, steady)
            scenario = fitted.scenario
            return cls(scenario.model, scenario.parameters, scenario.initial, fitted)
        if model is None:
            raise InputError(
                f"No model is given. Name one of {', '.join(model_names())} or a .py file, or "
                "carry on from a fit with --fit DIR."
            )
        is_other = isinstance(model, str | Path) and model not in model_names()
        if is_other and not is_model_file(str(model)) and Path(str(model)).is_dir():
            raise InputError(f"{model} is a folder. To carry on from a fit, write --fit {model}.")
        return cls(load_model(model), parameters or {}, initial or {})

    def horizon(self, until: float | None) -> float:
        if until is not None:
            return until
        if not self.fitted:
            raise InputError("No end time is given. Add --until T, in the model's time unit.")
        return float(self.fitted.edges[-1])
