from fracdengue import Caputo, Control, Flow, Infection, Model

HUMANS = {"S": 99_990, "I": 10, "R": 0}
MOSQUITOES = {"U": 199_980, "V": 20}

model = Model(
    name="nets",
    time_unit="day",
    operator=Caputo(order="alpha"),
    humans=HUMANS,
    vectors=MOSQUITOES,
    infected=["I", "V"],
    parameters={"alpha": 0.95, "beta": 0.15, "gamma": 0.2, "mu": 4e-5, "nu": 0.1, "u": 0.0},
    definitions={"bites": "(1 - u) * beta**alpha / N"},
    initial_totals={"N": list(HUMANS), "M": list(MOSQUITOES)},
    flows=[
        Flow(None, "S", "mu**alpha * N"),
        Infection("S", "I", "bites * V * S"),
        Flow("I", "R", "gamma**alpha * I"),
        *[Flow(name, None, f"mu**alpha * {name}") for name in HUMANS],
        Flow(None, "U", "nu**alpha * M"),
        Infection("U", "V", "bites * U * I"),
        *[Flow(name, None, f"nu**alpha * {name}") for name in MOSQUITOES],
    ],
    tallies={"days_ill": "I"},
    control=Control(bounds={"u": (0, 0.8)}, cost="I + 50 * u**2"),
)
