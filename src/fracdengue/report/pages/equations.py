"""A model's equations as TeX, from its declaration."""

from dataclasses import dataclass

from fracdengue.models.declaration import Model
from fracdengue.models.expressions import names_in
from fracdengue.models.operators import Memory
from fracdengue.report.notation import summed, tex, tex_name, tex_term


@dataclass(frozen=True)
class Equation:
    left: str
    #: Each with its sign, so that a narrow page can break the line between them.
    terms: list[str]


def operator_sentence(model: Model) -> str:
    time = f"Time is in {model.time_unit}s."
    if not model.state_orders:
        return (
            "Ordinary time derivatives, with tempered memory terms in the flows; $D_t$ is the "
            f"Riemann-Liouville derivative. {time}"
        )
    orders = ", ".join(f"${tex_name(name)}$" for name in model.orders)
    kind = "derivative of order" if len(model.orders) == 1 else "derivatives of orders"
    return f"The {model.operator.title} {kind} {orders}. {time}"


def state_equations(model: Model) -> list[Equation]:
    """Write each compartment's equation from the flows that enter and leave it."""
    return [Equation(_derivative(model, name), _terms(model, name)) for name in model.states]


def definitions(model: Model) -> list[Equation]:
    """List what the state equations' other names stand for."""
    meanings = {
        **{name: [_memory(term)] for name, term in model.memories.items()},
        **{name: _split(tex(text)) for name, text in model.definitions.items()},
        **{
            name: _split(" + ".join(f"{tex_name(part)}(0)" for part in parts))
            for name, parts in model.initial_totals.items()
        },
    }
    return [Equation(tex_name(name), terms) for name, terms in meanings.items()]


def control_cost(model: Model) -> list[Equation]:
    return [Equation(r"\mathrm{cost}", _split(tex(model.control.cost)))] if model.control else []


def _derivative(model: Model, name: str) -> str:
    if not model.state_orders:
        return rf"\frac{{d {tex_name(name)}}}{{d t}}"
    mark, order = model.operator.mark, tex_name(model.state_orders[name])
    return rf"{{}}^{{\mathrm{{{mark}}}}} D_t^{{{order}}} \, {tex_name(name)}"


def _terms(model: Model, name: str) -> list[str]:
    terms = [f"+ {tex_term(flow.rate)}" for flow in model.flows if flow.target == name]
    losses = [flow for flow in model.flows if flow.source == name]
    # The losses at a plain rate per head are gathered into one term.
    plain = [
        flow.rate
        for flow in losses
        if flow.rate.endswith(f"* {name}") and not names_in(flow.rate) & set(model.states) - {name}
        if "/" not in flow.rate
    ]
    terms += [f"- {tex_term(flow.rate)}" for flow in losses if flow.rate not in plain]
    if plain:
        terms.append(f"- {tex_term(summed(plain, name))}")
    return [terms[0].removeprefix("+ "), *terms[1:]] if terms else ["0"]


def _memory(term: Memory) -> str:
    rate, order = tex_name(term.tempering), tex_name(term.order)
    return rf"e^{{-{rate} t}} \, D_t^{{1 - {order}}} [e^{{{rate} t}} \, {tex_name(term.state)}]"


def _split(text: str) -> list[str]:
    """Split TeX at each plus sign outside brackets."""
    terms, depth = [""], 0
    for character in text:
        depth += (character in "({") - (character in ")}")
        if character == "+" and not depth:
            terms.append("")
        terms[-1] += character
    return [term.strip() for term in terms]
