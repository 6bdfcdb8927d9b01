"""Orders as names, numbers and mappings, and the kernels that the operators give."""

import math
from dataclasses import replace

import numpy as np
import pytest

from fracdengue import (
    AtanganaBaleanu,
    Caputo,
    CaputoFabrizio,
    Flow,
    InputError,
    Memory,
    Model,
    Tempered,
)
from fracdengue.models.catalogue import with_operator

CHAIN = Model(
    name="chain",
    operator=Caputo("a"),
    humans={"x": 1, "y": 0},
    infected=[],
    parameters={"a": 0.8, "k": 1},
    flows=[Flow("x", "y", "k * x")],
)


def test_a_number_becomes_a_parameter_that_copies_keep_or_drop():
    model = replace(CHAIN, operator=Caputo(0.9))
    assert model.state_orders == {"x": "order", "y": "order"}
    assert model.parameters == {"a": 0.8, "k": 1, "order": 0.9}
    assert with_operator(model, "caputo-fabrizio").fixed_orders == {"order": 0.9}
    assert replace(model, parameters={"k": 2}).parameters == {"k": 2, "order": 0.9}
    assert replace(model, operator=Caputo(0.7)).parameters == {"a": 0.8, "k": 1, "order": 0.7}
    assert replace(model, operator=Caputo("a")).parameters == CHAIN.parameters


def test_a_number_leaves_a_parameter_called_order_alone():
    model = replace(CHAIN, operator=Caputo(0.9), parameters={"k": 1, "order": 3})
    assert model.parameters["order"] == 3
    assert model.kernels(model.parameters)[0].power == 0.9


def test_each_compartment_has_the_kernel_of_its_own_order():
    model = replace(CHAIN, operator=CaputoFabrizio({"y": 0.5, "x": "a"}))
    assert model.orders == ("a", "order_y")
    np.testing.assert_allclose(model.kernels(model.parameters), [(0.2, 0.8, 1), (0.5, 0.5, 1)])
    with pytest.raises(InputError, match=r"This needs one order.* a and order_y differ"):
        model.common_kernel({"a": np.array([0.5, 0.6]), "order_y": np.full(2, 0.5)}, "This")
    assert model.common_kernel({"a": 0.5, "order_y": 0.5}, "This") == (0.5, 0.5, 1)


def test_a_memory_term_may_have_a_number_as_its_order():
    model = replace(CHAIN, operator=Tempered({"past": Memory("x", 0.6, "k")}))
    assert model.parameters[model.memories["past"].order] == 0.6
    assert model.kernels(model.parameters) == [(0, 1, 1)] * 2


def test_the_atangana_baleanu_kernel_takes_numbers_and_arrays():
    divisor = 0.5 + 0.5 / math.sqrt(math.pi)
    expected = (0.5 / divisor, 0.5 / divisor, 0.5)
    assert AtanganaBaleanu("a").kernel(0.5) == pytest.approx(expected)
    kernel = AtanganaBaleanu("a").kernel(np.array([0.5, 1]))
    np.testing.assert_allclose(np.transpose(kernel), [expected, (0, 1, 1)])


@pytest.mark.parametrize(
    ("order", "message"),
    [
        *[(x, "cannot be an order") for x in (0, 1.2, -1, math.nan, True, None, [0.9, 0.8])],
        ({"x": 0.9, "y": 2}, "cannot be an order"),
        ({"x": 0.9}, "no order for y"),
        ({"x": 0.9, "y": 1, "z": 1}, "Unknown compartment 'z'"),
        ({"x": 0.9, "y": "b"}, "Unknown parameter 'b'"),
    ],
)
def test_a_faulty_order_is_refused(order, message):
    with pytest.raises(InputError, match=message):
        replace(CHAIN, operator=Caputo(order))
