"""Mistakes in the config, and the forms in which people write it."""

import pytest

from fracdengue.errors import InputError
from fracdengue.pipeline.config import load_config
from fracdengue.pipeline.jobs import study_settings
from fracdengue.pipeline.series import plan_series
from tests.pipeline.checkout import ROOT

MISTAKES = [
    ("parametres: {b: 1}", r"papers.sk.parametres is not known. Did you mean parameters\?"),
    ("parameters: {alfa: 0.5}", "papers.sk.parameters.alfa: .*'alpha'"),
    ("parameters: {alpha: 1.5}", "papers.sk.parameters.alpha"),
    ("parameters: {b: -1}", "papers.sk.parameters.b"),
    ("parameters: {b: .nan}", "papers.sk.parameters.b is nan"),
    ("parameters:\n  b: 3,5", "papers.sk.parameters.b is '3,5'"),
    ("parameters: {b: no}", "papers.sk.parameters.b is 'no'"),
    ("parameters: {b: true}", "papers.sk.parameters.b is true"),
    ("parameters: {b: 010}", "papers.sk.parameters.b is 010"),
    ("parameters: {b: 1:30}", "papers.sk.parameters.b is '1:30'"),
    ("assumptions: {horizon: {value: 052}}", "assumptions.horizon.value is 052"),
    ("assumptions: {horizon: {value: yes}}", "assumptions.horizon.value is 'yes'"),
    ("assumptions: {horizon: {between: [true, 9]}}", "assumptions.horizon.between.0 is true"),
    ("studies: {dram: {burn_in: 010}}", "papers.sk.studies.dram.burn_in is 010"),
    ("studies: {r0_sensitivity: {samples: 1000000000}}", "samples is 1000000000: .*at most"),
    ("model: sir", "papers.sk.model"),
    ("title: null", "papers.sk.title is missing"),
    ("studies: {posterier: {}}", "papers.sk.studies.posterier: .*'posterior'"),
    ("studies: {dram: {samples: 0}}", "papers.sk.studies.dram.samples is 0"),
    ("studies: {dram: {quick: {sample: 300}}}", "papers.sk.studies.dram.quick.sample is not"),
    ("assumptions: {residuals: {value: daily}}", "assumptions.residuals.value is 'daily'"),
    ("assumptions: {most_surplus: {choices: [5, -1]}}", "assumptions.most_surplus.choices.1 is -1"),
    ("assumptions: {first_week: {value: 2010-13-40}}", "assumptions.first_week.value is '2010"),
    ("assumptions: {starts: null}", "papers.sk.assumptions.starts is missing"),
    ("assumptions: {horizon: {value: 0}}", "papers.sk.assumptions.horizon.value is 0"),
    ("sweeps: {mine: {vary: bb, values: [1], show: [I_h]}}", "papers.sk.sweeps.mine: .*'bb'"),
    ("sweeps: {mine: {vary: b, values: [1], show: [Ih]}}", "papers.sk.sweeps.mine: .*'I_h'"),
    ("sweeps: {fig01: {vary: b, values: [1], show: [I_h]}}", "papers.sk.sweeps.fig01 is taken"),
    ("parameters:\n  b: 1\n  b: 2", "sk.yaml, line 3: b is set twice"),
    ("parameters:\n\tb: 1", "sk.yaml, line 2: .* not tabs"),
    ("parameters:\n  b:", "sk.yaml, line 2: b has no value"),
    ("- b", "sk.yaml must hold"),
]


def config_with(folder, content, name="sk.yaml"):
    (folder / "papers").mkdir(exist_ok=True)
    (folder / "papers" / name).write_bytes(content)
    return load_config([ROOT / "config", folder], {})


@pytest.mark.parametrize(("text", "message"), MISTAKES)
def test_a_mistake_is_named_before_any_job(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        config = config_with(tmp_path, text.encode())
        study_settings(config.model_copy(update={"papers": {"sk": config.papers["sk"]}}))


@pytest.mark.parametrize(
    "name",
    [
        "config/papers/sk.yml",
        "config/sk.yaml",
        "config/paper/six.yaml",
        "config/papers/sk.yaml.txt",
        "config/papers/old/sk.yaml",
        "papers/sk.yaml",
        "sk.mine.yaml",
    ],
)
def test_a_file_that_would_be_passed_over_is_refused(tmp_path, name):
    (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / name).write_text("parameters: {b: 1}")
    with pytest.raises(
        InputError, match=rf"{name} would not be read. Move it to .*config/papers/s"
    ):
        load_config([ROOT / "config", tmp_path / "config"], {})


def test_other_peoples_files_and_configfiles_may_lie_about(tmp_path):
    (tmp_path / "config").mkdir()
    for name, text in {
        "config/mine.yaml": "seed: 3",
        "config/x.yml": "[",
        "a.yaml": "claims: 1",
    }.items():
        (tmp_path / name).write_text(text)
    assert load_config([ROOT / "config", tmp_path / "config"], {}).seed == 1


@pytest.mark.parametrize(
    ("text", "is_given", "warns"),
    [("seed: 3", False, True), ("seed: 3", True, False), ("samples: a.tsv", False, False)],
)
def test_a_config_outside_its_folder_is_pointed_out(tmp_path, capsys, text, is_given, warns):
    (file := tmp_path / "config.yaml").write_text(text)
    load_config([ROOT / "config", tmp_path / "config"], {}, [file] * is_given)
    assert ("config.yaml is not read" in capsys.readouterr().err) == warns


def test_quoted_numbers_are_numbers_and_no_is_a_word_where_one_is_wanted(tmp_path):
    (tmp_path / "config.yaml").write_text(
        "papers: {sk: {assumptions: {horizon: {value: '60'}}}}\nquick: no\n"
        "series: {one: {file: a.csv, population: 5, memory: yes, where: {country: NO, code: 010}}}"
    )
    config = load_config([ROOT / "config", tmp_path], {})
    assert config.papers["sk"].assumptions["horizon"].value == 60 and not config.quick
    series = plan_series(config)["one"].series
    assert series.memory and series.where == {"country": ("NO",), "code": ("010",)}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_files_are_read_as_people_write_and_save_them(tmp_path, encoding):
    text = "# µ\r\nassumptions:\r\n  horizon: {value: 1e2}\r\n  first_week: {value: 2010-04-16}\r\n"
    assumptions = config_with(tmp_path, text.encode(encoding)).papers["sk"].assumptions
    assert (assumptions["horizon"].value, assumptions["first_week"].value) == (100, "2010-04-16")
    assert assumptions["horizon"].reason, "what the file leaves out stays as shipped"


def test_the_command_line_wins_over_files_and_its_numbers_are_numbers(tmp_path):
    (tmp_path / "config.yaml").write_text("seed: 2\nassumption_samples: 2\nquick: true")
    (tmp_path / "extra.yaml").write_text("seed: 3\nassumption_samples: 3")
    given = {"seed": 4, "papers": {"sk": {"assumptions": {"horizon": {"value": "26"}}}}}
    config = load_config([ROOT / "config", tmp_path], given, [tmp_path / "extra.yaml"])
    assert (config.quick, config.assumption_samples, config.seed) == (True, 3, 4)
    assert config.papers["sk"].assumptions["horizon"].value == 26
