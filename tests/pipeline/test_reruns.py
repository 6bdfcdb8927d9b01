"""What reruns after each kind of change, and what does not."""

import json

from fracdengue.pipeline.san_juan_file import FILE_NAME
from fracdengue.studies.settings import SAN_JUAN
from tests.pipeline.checkout import planned

JUDGING = {"judge_claims", "judge_paper", "write_report"}


def with_drawing(tasks):
    tasks = list(tasks)
    return {task.rule for task in tasks} | {f"draw_{task.rule}" for task in tasks if task.drawn}


def test_a_second_run_does_nothing_but_still_sums_up(finished, quick_run):
    before = {file: file.stat().st_mtime_ns for file in (finished / "results").rglob("*")}
    said = finished.reproduce("--quick")
    assert {file: file.stat().st_mtime_ns for file in (finished / "results").rglob("*")} == before
    first_line, summary = said.split("\n", 1)
    assert first_line.startswith("Nothing to be done")
    assert "QUICK RUN" in summary and "Look at: results/report.html" in summary
    assert (quick_run / "said.txt").read_text().endswith(summary)


def test_a_changed_value_or_model_reruns_only_its_paper(finished, tasks):
    (finished / "config/papers/tang.z.yaml").write_text("parameters: {b: 0.51}")
    finished.append("src/fracdengue/models/hanif.py", "# edited")
    expected = with_drawing(task for task in tasks.values() if task.job.paper in ("tang", "hanif"))
    assert finished.would_run("--quick") == expected | JUDGING


def test_a_setting_reaches_only_its_study_and_wording_reaches_none(tasks):
    def changed(sk):
        edited = planned(quick=True, papers={"sk": sk})
        return {rule for rule, task in edited.items() if task.job != tasks[rule].job}

    assert changed({"studies": {"estimates": {"quick": {"draws": 77}}}}) == {"sk_estimates"}
    assert changed({"assumptions": {"starts": {"value": 50}}}) == {"sk_dram"}
    assert not changed({"assumptions": {"starts": {"reason": "Reworded."}}, "title": "Another"})
    assert not changed({"claims": {"sk.fit.r2": {"published": 0.8}}})


def test_an_edit_to_a_solver_reruns_what_uses_it(finished):
    finished.append("src/fracdengue/solvers/series.py", "# edited")
    rules = finished.would_run("--quick")
    assert {"akter_theory", "tang_dynamics", "draw_tang_dynamics"} <= rules
    assert not rules & {"sk_posterior", "sk_dram", "akter_posterior", "tang_theorems"}


def test_an_edit_to_the_plot_style_redraws_and_computes_nothing(finished, tasks):
    assert (finished / "src/fracdengue/report/drawing/style.py").exists()
    finished.append("src/fracdengue/report/drawing/style.py", "# edited")
    drawing = with_drawing(tasks.values()) - tasks.keys()
    assert finished.would_run("--quick") == drawing | {"write_report"}


def test_quick_results_do_not_pass_for_full_ones(finished, tasks):
    assert finished.would_run() == with_drawing(tasks.values()) | JUDGING


def test_supplying_the_san_juan_file_reruns_just_what_rests_on_it(finished, tasks, tmp_path):
    provenance = finished / "results/data/san_juan.json"
    provenance.write_text(json.dumps(json.loads(provenance.read_text()) | {"source": "simulated"}))
    (tmp_path / FILE_NAME).touch()
    rules = finished.would_run("--quick", env={"FRACDENGUE_DATA": str(tmp_path)})
    resting = with_drawing(task for task in tasks.values() if SAN_JUAN in task.reads)
    assert rules == {"ingest_san_juan"} | resting | JUDGING
    assert "sk_posterior" in rules and "sk_values" not in rules
