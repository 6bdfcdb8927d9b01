from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fracdengue.optimal_control.outcome import EFFICIENT, Option, Standing, rank


def test_a_worked_example():
    standings = rank(
        {
            "none": Option(0, 0),
            "weak": Option(40, 1),
            "good": Option(60, 6),
            "same": Option(60, 6),
            "wasteful": Option(70, 5),
            "best": Option(100, 8),
        }
    )
    assert standings == {
        "none": Standing("efficient"),
        "weak": Standing("extendedly dominated"),
        "good": Standing("efficient", "none", 10),
        "same": Standing("dominated", "good"),
        "wasteful": Standing("dominated", "good"),
        "best": Standing("efficient", "good", 20),
    }


@given(
    st.lists(st.tuples(st.integers(0, 30), st.integers(0, 30)), min_size=1, max_size=9),
    st.floats(0, 40),
)
def test_whatever_an_effect_is_worth_an_efficient_option_is_best(pairs, worth):
    options = {str(i): Option(*pair) for i, pair in enumerate(pairs)}
    efficient = {name: s for name, s in rank(options).items() if s.status == EFFICIENT}
    benefit = {name: worth * one.effect - one.cost for name, one in options.items()}
    assert max(benefit[name] for name in efficient) == pytest.approx(max(benefit.values()))
    ratios = [standing.ratio for standing in efficient.values()][1:]
    assert all(0 < cheaper <= dearer for cheaper, dearer in pairwise(ratios))
