import csv
import inspect
import io
import json

import pandas as pd
import pytest
import typer
import yaml
from typer.testing import CliRunner

import fracdengue
from fracdengue.casefiles.reader import read_cases
from fracdengue.casefiles.selection import Selection
from fracdengue.cli.main import app
from fracdengue.pipeline.series import Series


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("month,cases\n2020-03,1200\n2020-01,7\n")
    return path


def printed_counts(*arguments):
    result = CliRunner().invoke(app, ["data", *map(str, arguments)], catch_exceptions=False)
    return [
        float(row["cases"]) for row in csv.DictReader(io.StringIO(result.stdout)) if row["cases"]
    ]


def test_the_series_goes_to_stdout_and_the_account_to_stderr(command, file):
    result = command("data", file)
    assert result.stdout.splitlines() == [
        "start,end,cases",
        "2020-01-01,2020-01-31,7",
        "2020-02-01,2020-02-29,",
        "2020-03-01,2020-03-31,1200",
    ]
    assert result.stderr == (
        "Read cases.csv (periods from 'month', counts from 'cases'): 3 months from 2020-01-01 to "
        "2020-03-31, 1 missing, 1,207 cases in total.\n"
    )


def test_bad_input_exits_2_with_one_message(command, file):
    result = command("data", file, "--cases", "casos")
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert "Did you mean 'cases'?" in result.stderr


def test_the_function_returns_dates_and_floats(file):
    frame = fracdengue.data(str(file), start=pd.Timestamp("2020-01-01"), end=2020)
    assert list(frame) == ["start", "end", "cases"]
    assert frame["end"].dt.day.tolist() == [31, 29, 31]
    assert frame["cases"].fillna(-1).tolist() == [7, -1, 1200]


def test_public_files_give_their_known_answers(shared_data):
    entries = json.loads((shared_data / "expected.json").read_text(encoding="utf-8"))
    assert entries
    for entry in entries:
        counts = printed_counts(shared_data / entry["file"], *entry["options"])
        assert (len(counts), sum(counts)) == (entry["periods_with_a_count"], entry["total"]), entry


def test_dengai_keeps_the_order_of_its_file(shared_data):
    path = shared_data / "case_files" / "dengai_labels_train.csv"
    in_file = pd.read_csv(path).query("city == 'sj'")["total_cases"].tolist()
    assert printed_counts(path, "--where", "city=sj") == in_file


def test_the_options_are_the_same_everywhere():
    fields = set(Selection.model_fields)
    commands = typer.main.get_command(app).commands
    for name in ("data", "fit"):
        assert fields <= {parameter.name for parameter in commands[name].params}
    assert fields == set(inspect.signature(fracdengue.data).parameters) - {"file"}
    assert all(name in fracdengue.data.__doc__ for name in fields)


def test_a_series_in_config_takes_lists_and_reaches_its_job_whole(tmp_path):
    path = tmp_path / "cases.csv"
    path.write_text("month,code,m,f\n2020-01,1,2,\n2020-01,2,5,1\n2020-01,3,9,9\n2020-03,1,4,4\n")
    options = yaml.safe_load(
        "{where: {code: [1, 2, 3]}, exclude: {code: 3}, cases: [m, f], sum: true,"
        " blank_is_zero: true, absent_is_zero: true}"
    )
    series = Series(file=str(path), population=1000, **options)
    in_job = Series.model_validate_json(series.model_dump_json())
    assert list(read_cases(path, in_job).counts.values()) == [8, 0, 8]
    assert fracdengue.data(path, **options)["cases"].tolist() == [8, 0, 8]
