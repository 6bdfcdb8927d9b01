"""A program written against the first release keeps working."""

import inspect
import json

import pytest

import fracdengue
from tests.compatibility import surface

RELEASED = json.loads((surface.HERE / "released.json").read_text("utf-8"))


def assert_nothing_is_lost(part, offered):
    lost = {
        key: missing
        for key, names in RELEASED[part].items()
        if (missing := [name for name in names if name not in offered.get(key, ())])
    }
    assert not lost


def assert_calls_still_work(released, function):
    """The shortest and the longest released calls bind, each argument to the parameter it had."""
    signature = inspect.signature(function)
    written = [one.removesuffix(" by keyword") for one in released if one[0] != "*"]
    defaults = dict(one.split("=") for one in written if "=" in one)
    names = [one.split("=")[0] for one in written]
    positional = [one.split("=")[0] for one in released if one[0] != "*" and " by " not in one]

    assert list(signature.parameters)[: len(positional)] == positional
    signature.bind(**{name: None for name in names if name not in defaults})
    signature.bind(**dict.fromkeys(names))
    signature.bind_partial(*positional, *["a", "b"] * ("*targets" in released))
    if "**options" in released:  # those of `data`
        signature.bind_partial(**{one.split("=")[0]: None for one in RELEASED["arguments"]["data"]})
    for name, default in defaults.items():
        # None may stand for a default that is worked out later.
        assert default == "<factory>" or repr(signature.parameters[name].default) in (
            default,
            "None",
        )


@pytest.mark.parametrize("name", RELEASED["arguments"])
def test_functions_and_classes_take_their_arguments(name):
    assert name in fracdengue.__all__
    assert_calls_still_work(RELEASED["arguments"][name], getattr(fracdengue, name))


@pytest.mark.parametrize(
    "changed",
    [
        lambda until, model, *, step=1: None,
        lambda model, until, *, size=1: None,
        lambda model, until, *, step=2: None,
        lambda model, until, *, step: None,
        lambda model, until, *, step=1, seed: None,
    ],
    ids=["reordered", "renamed", "new default", "default lost", "new requirement"],
)
def test_a_broken_signature_is_caught(changed):
    released = ["model", "until", "step=1 by keyword"]
    assert_calls_still_work(released, lambda model, until, step=1, added=0: None)
    with pytest.raises((AssertionError, TypeError)):
        assert_calls_still_work(released, changed)


def test_classes_keep_their_fields_and_bases():
    assert_nothing_is_lost("classes", surface.classes())


def test_functions_return_their_keys_and_columns():
    assert_nothing_is_lost("returned", surface.returned())


def test_commands_keep_their_flags():
    assert_nothing_is_lost("flags", surface.flags())


def test_targets_keep_their_names(tmp_path):
    assert_nothing_is_lost("rules", surface.rules(tmp_path))


def test_results_keep_their_paths_columns_and_claim_ids(quick_run):
    assert_nothing_is_lost("results", surface.results(quick_run))
