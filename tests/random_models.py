"""Seeded random compartment models, each with its equations written a second time in NumPy.

`random_model(seed)` draws the structure and the values. Nothing but `RandomModel.model` goes
through the package, so the rest can be used to check it.
"""

from dataclasses import dataclass

import numpy as np

from fracdengue import Caputo, Flow, Infection, Model

#: What is drawn. Pass any of these to `random_model` to fix it.
TRAITS = {
    "groups": [1, 1, 2, 3],
    "course": ["SIS", "SIR", "SIRS", "SEIS", "SEIR", "SEIRS"],
    "births": ["none", "none", "balanced", "recruitment", "recruitment", "logistic"],
    "incidence": ["mass action", "standard", "initial total", "saturated"],
    "vectors": ["none", "none", "none", "balanced", "recruitment", "logistic"],
    "migration": [False, False, True],
    "vaccination": [False, False, True],
    "counter": ["none", "none", "deaths", "cumulative"],
}


@dataclass(frozen=True)
class RandomModel:
    model: Model
    traits: dict
    #: (flow, its rate as a function of the states by name)
    rates: list
    #: Groups of compartments whose sum never changes.
    totals: list
    #: The initial state with the infected of each group returned to its susceptibles.
    cured: np.ndarray

    @property
    def initial(self):
        return np.array(list(self.model.initial.values()), dtype=float)

    def rhs(self, t, y):
        """The right-hand side, as `scipy.integrate.solve_ivp` takes it."""
        return self._net(y, self.rates)

    def new_infections(self, y):
        """The rate at which infections enter each compartment."""
        entering = [(Flow(None, f.target, ""), x) for f, x in self.rates if type(f) is Infection]
        return self._net(y, entering)

    def _net(self, y, rates):
        state = dict(zip(self.model.states, y, strict=True))
        net = dict.fromkeys([*state, None], 0.0)
        for flow, rate in rates:
            value = rate(state)
            net[flow.source] -= value
            net[flow.target] += value
        return np.array([net[name] for name in state])


def random_model(seed, **fixed):
    """Its order is the parameter `alpha`, at 1. R0 is mostly between 0.3 and 5."""
    generator = np.random.default_rng(seed)
    traits = {name: options[generator.integers(len(options))] for name, options in TRAITS.items()}
    return _Builder(generator, traits | fixed).build(f"random_{seed}")


class _Builder:
    def __init__(self, generator, traits):
        self.generator, self.traits = generator, traits
        self.humans, self.vectors, self.parameters = {}, {}, {"alpha": 1.0}
        self.definitions, self.initial_totals, self.rates = {}, {}, []
        self.groups = range(traits["groups"])
        self.classes = [*dict.fromkeys(traits["course"]), *"P" * traits["vaccination"]]
        self.sizes = [round(self.draw(1e2, 1e6)) for _ in self.groups]

    def draw(self, low, high):
        return float(f"{np.exp(self.generator.uniform(np.log(low), np.log(high))):.3g}")

    def parameter(self, name, low, high):
        return self.parameters.setdefault(name, self.draw(low, high))

    def flow(self, source, target, text, rate, kind=Flow):
        self.rates.append((kind(source, target, text), rate))

    def linear(self, source, target, name, low, high):
        value = self.parameter(name, low, high)
        self.flow(source, target, f"{name} * {source}", lambda y: value * y[source])

    def members(self, i):
        return [f"{letter}{i}" for letter in self.classes]

    def build(self, name):
        for i in self.groups:
            self.people(i)
            if self.traits["vectors"] != "none":
                self.mosquitoes(i)
        for i in self.groups:
            self.transmission(i)
        if self.traits["counter"] != "none":
            self.humans["D"] = 0.0
        initial = self.humans | self.vectors
        infected = [x for x in initial if x[0] in "EIV"]
        cured = {x: 0.0 if x in infected else value for x, value in initial.items()}
        for x in infected:
            cured[("U" if x[0] == "V" else "S") + x[1:]] += initial[x]
        model = Model(
            name=name,
            operator=Caputo("alpha"),
            humans=self.humans,
            vectors=self.vectors,
            infected=infected,
            parameters=self.parameters,
            definitions=self.definitions,
            initial_totals=self.initial_totals,
            flows=[flow for flow, _ in self.rates],
        )
        return RandomModel(
            model, self.traits, self.rates, self.totals(), np.array([*cured.values()])
        )

    def people(self, i):
        course, members, size = self.traits["course"], self.members(i), self.sizes[i]
        ill = size * self.draw(1e-3, 0.3)
        self.humans |= dict.fromkeys(members, 0.0) | {f"S{i}": size - ill, f"I{i}": ill}
        self.definitions[f"N{i}"] = " + ".join(members)
        if "E" in course:
            self.linear(f"E{i}", f"I{i}", "sigma", 0.1, 1)
        self.linear(f"I{i}", f"R{i}" if "R" in course else f"S{i}", f"gamma{i}", 0.1, 0.4)
        if course.endswith("RS"):
            self.linear(f"R{i}", f"S{i}", "waning", 0.01, 0.2)
        if self.traits["vaccination"]:
            self.linear(f"S{i}", f"P{i}", "jab", 0.005, 0.05)
            self.linear(f"P{i}", f"S{i}", "lapse", 0.01, 0.1)
        if self.traits["counter"] == "deaths":
            self.linear(f"I{i}", "D", "fatal", 0.001, 0.02)
        if self.traits["migration"] and len(self.groups) > 1:
            for here, there in zip(members, self.members((i + 1) % len(self.groups)), strict=True):
                self.linear(here, there, f"move{i}", 0.005, 0.1)
        if self.traits["births"] != "none":
            self.renew(self.traits["births"], members, size, "mu", 0.01, 0.05)

    def mosquitoes(self, i):
        size = self.sizes[i] * self.draw(0.5, 5)
        self.vectors |= {f"U{i}": 0.99 * size, f"V{i}": 0.01 * size}
        self.renew(self.traits["vectors"], [f"U{i}", f"V{i}"], size, "nu", 0.05, 0.2)

    def renew(self, births, members, size, death, low, high):
        """Births into the first of `members`, and deaths from each."""
        rate, first, total = self.parameter(death, low, high), members[0], " + ".join(members)
        for name in members:
            self.linear(name, None, death, low, high)

        def alive(y):
            return sum(y[name] for name in members)

        if births == "balanced":
            self.flow(None, first, f"{death} * ({total})", lambda y: rate * alive(y))
        elif births == "recruitment":
            inflow = self.parameter(f"Lambda_{first}", rate * size / 2, rate * size * 2)
            self.flow(None, first, f"Lambda_{first}", lambda y: inflow)
        else:
            # Crowding kills, so that no rate is ever negative.
            birth = self.parameter(f"birth_{first}", 2 * rate, 4 * rate)
            room = self.parameter(f"K_{first}", size, 3 * size)
            self.flow(None, first, f"birth_{first} * ({total})", lambda y: birth * alive(y))
            for name in members:
                text = f"birth_{first} * {name} * ({total}) / K_{first}"
                self.flow(name, None, text, lambda y, x=name: birth * y[x] * alive(y) / room)

    def transmission(self, i):
        target = f"{'E' if 'E' in self.classes else 'I'}{i}"
        carrier = "I" if self.traits["vectors"] == "none" else "V"
        text, force = self.force("beta", carrier, i)
        self.infect(f"S{i}", target, text, force)
        if self.traits["vaccination"]:
            leak = self.parameter("leak", 0.01, 0.3)
            self.infect(f"P{i}", target, f"leak * {text}", lambda y: leak * force(y))
        if self.traits["counter"] == "cumulative":
            self.flow(None, "D", f"{text} * S{i}", lambda y: force(y) * y[f"S{i}"])
        if carrier == "V":
            self.infect(f"U{i}", f"V{i}", *self.force("bite", "I", i))

    def infect(self, source, target, text, force):
        self.flow(source, target, f"{text} * {source}", lambda y: force(y) * y[source], Infection)

    def force(self, name, carrier, i):
        """The force of infection on group i, from the carriers of every group."""
        beta = self.parameter(name, 0.05, 0.8)
        weights = [1.0 if j == i else self.draw(0.01, 0.3) for j in self.groups]
        texts, shares = zip(*(self.share(f"{carrier}{j}", j) for j in self.groups), strict=True)
        text = " + ".join(f"{w} * {x}" for w, x in zip(weights, texts, strict=True))
        return f"{name} * ({text})", lambda y: beta * np.dot(weights, [x(y) for x in shares])

    def share(self, x, j):
        """The carriers x for each person of group j."""
        size, members = self.sizes[j], self.members(j)
        match self.traits["incidence"]:
            case "mass action":
                return f"{x} / {size}", lambda y: y[x] / size
            case "standard":
                return f"{x} / N{j}", lambda y: y[x] / sum(y[name] for name in members)
            case "initial total":
                self.initial_totals[f"T{j}"] = members
                return f"{x} / T{j}", lambda y: y[x] / size
            case _:
                return f"{x} / ({size} + 5 * {x})", lambda y: y[x] / (size + 5 * y[x])

    def totals(self):
        traits, found = self.traits, []
        dying = traits["counter"] == "deaths"
        if traits["births"] in ("none", "balanced"):
            found = [self.members(i) for i in self.groups]
            if traits["migration"] or dying:
                found = [[name for group in found for name in group] + ["D"] * dying]
        if traits["vectors"] == "balanced":
            found += [[f"U{i}", f"V{i}"] for i in self.groups]
        return found
