"""Rewrite a rescaled model so that its compartments count the people of a real population."""

import re
from collections.abc import Mapping
from dataclasses import replace

from fracdengue.models.declaration import Control, Model

#: The parameter that holds the real people for each one of the model's own.
SCALE = "fit_scale"
_NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


def in_head_counts(model: Model, control: Control | None, initial: Mapping[str, float]) -> Model:
    """The same dynamics in compartments that are SCALE times as large, starting from `initial`.

    The cost grows by that factor too, as a flow does. So what it charges for each person it
    charges for each real person, and its weights keep the balance for which they were written.
    """
    counted = {*model.states, *model.memories}

    def own(text: str) -> str:
        return _NAME.sub(lambda x: f"({x[0]} / {SCALE})" if x[0] in counted else x[0], text)

    return replace(
        model,
        humans={name: initial[name] for name in model.humans},
        vectors={name: initial[name] for name in model.vectors},
        parameters={**model.parameters, SCALE: 1.0},
        definitions={name: own(text) for name, text in model.definitions.items()},
        flows=[replace(flow, rate=f"{SCALE} * ({own(flow.rate)})") for flow in model.flows],
        control=control and replace(control, cost=f"{SCALE} * ({own(control.cost)})"),
    )
