"""`fracdengue simulate`, as a user meets it."""

import io
import subprocess
import sys

import pandas as pd
import pytest

import fracdengue
from fracdengue.cli.options import parameter_values


def test_the_command_prints_the_functions_table(command):
    done = command("simulate", "hanif", "--until", 2.5, "--set", "rho=0.8", "--init", "I_h=0.2")
    table = fracdengue.simulate("hanif", 2.5, parameters={"rho": 0.8}, initial={"I_h": 0.2})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(done.stdout)), table, rtol=1e-12)
    assert table["t"].tolist() == [0, 1, 2, 2.5]
    assert table["I_h"][0] == 0.2
    assert table.columns[-1] == "cases"


def test_bad_input_exits_2_with_one_line(command):
    done = command("simulate", "sk", "--until", 5, "--set", "alfa=0.5")
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.count("\n") == 1
    assert "Did you mean 'alpha'?" in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "skk"}, "Did you mean 'sk'"),
        ({"model": "absent.py"}, "Cannot read absent.py"),
        ({"until": -1}, "until is -1"),
        ({"every": 0}, "every is 0"),
        ({"rtol": 0}, "rtol is 0"),
        ({"parameters": {"alpha": 1.5}}, "fractional order"),
        ({"parameters": {"b": float("nan")}}, "b is nan"),
        ({"parameters": {"b": "3,5"}}, "Cannot read '3,5'"),
        ({"parameters": {"alpha": "0.5 + t"}}, "must be a plain number"),
        ({"initial": {"I_h": -1}}, "I_h is -1"),
        ({"operator": "caputo"}, "no single derivative"),
        ({"step": 0.1}, "chooses its own steps"),
    ],
)
def test_bad_input_names_its_cause(arguments, message):
    with pytest.raises(fracdengue.InputError, match=message):
        fracdengue.simulate(**{"model": "sk", "until": 5, **arguments})


def test_the_command_line_loads_no_numerics():
    script = "import sys, fracdengue.cli.main; print({'numpy', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


@pytest.mark.parametrize("table", ["0:3, 2:3, 2:1e-1", "([0, 2, 2], [3, 3, 0.1])"])
def test_the_command_takes_a_table_as_the_function_does(table):
    values = parameter_values([f"b={table}", "C=2", "delta=1 + t"])
    assert list(values.pop("b")) == [[0, 2, 2], [3, 3, 0.1]]
    assert values == {"C": 2, "delta": "1 + t"}


def test_a_table_on_the_command_line_is_followed(command):
    done = command("simulate", "sk", "--until", 4.5, "--set", "b=0:3,2:3,2:0.1")
    table = fracdengue.simulate("sk", 4.5, parameters={"b": ([0, 2, 2], [3, 3, 0.1])})
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(done.stdout)), table, rtol=1e-12)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("0:3,2", "TIME:VALUE"),
        ("0:3:4", "TIME:VALUE"),
        ("0:1,5:0,5", "TIME:VALUE"),
        ("[0, 1", "TIME:VALUE"),
        ("[0, 1], [2]", "equal length"),
        ("5:1,0:2", "in order"),
        ("0:-1", "not negative"),
    ],
)
def test_a_faulty_table_names_its_fault(table, message):
    with pytest.raises(fracdengue.InputError, match=message):
        fracdengue.simulate("sk", 4, parameters=parameter_values([f"b={table}"]))
