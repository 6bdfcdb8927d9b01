"""What reruns after each kind of change, and what does not."""

import json
import os
import shutil
import time

from fracdengue.pipeline.jobs import drawings
from fracdengue.pipeline.san_juan_file import FILE_NAME
from tests.configured import configured, jobs_of

JUDGING = {"judge_claims", "judge_paper", "write_report"}


DRAWN = {f"{name}_{one}" for name, paper in configured().papers.items() for one in drawings(paper)}
ON_SAN_JUAN = (
    "values",
    "best_fits",
    "dram",
    "posterior",
    "estimates",
    "season_sensitivity",
    "control",
    "memory",
)


def with_drawing(rules):
    rules = set(rules)
    return rules | {f"draw_{rule}" for rule in rules & DRAWN}


def test_a_second_run_does_nothing_but_still_sums_up(finished, quick_run):
    before = {file: file.stat().st_mtime_ns for file in (finished / "results").rglob("*")}
    said = finished.reproduce("--quick")
    assert {file: file.stat().st_mtime_ns for file in (finished / "results").rglob("*")} == before
    first_line, summary = said.split("\n", 1)
    assert first_line.startswith("Nothing to be done")
    assert "QUICK RUN" in summary and "Look at: results/report.html" in summary
    assert (quick_run / "said.txt").read_text().endswith(summary)


def test_file_times_count_for_nothing(finished):
    later = time.time() + 100
    for pattern in ("scripts/*.py", "results/data/*", "results/*/studies/*", "src/**/*.py"):
        for file in finished.folder.glob(pattern):
            os.utime(file, (later, later))
    assert finished.would_run("--quick") == set()


def test_a_damaged_output_is_named_and_made_again(finished, quick_run):
    damaged = ["results/tang/claims.csv", "results/tang/tables/table1.csv"]
    (finished / damaged[0]).write_bytes((finished / damaged[0]).read_bytes()[:500])
    finished.append(damaged[1], "edited")
    (finished / "results/hanif/studies/reproduction.json").write_text("{")
    said = finished.reproduce("tang", "--quick")
    assert "Running 2 jobs" in said and "hanif" not in said
    for name in damaged:
        assert f"{name} is not as its job wrote it" in said
        assert (finished / name).read_bytes() == (quick_run / name).read_bytes()
    assert "From an earlier run" in said, "the report rests on the study that is still damaged"
    assert "hanif_reproduction" in finished.would_run("--quick")


def test_a_folder_without_records_keeps_what_is_not_asked_for(finished):
    shutil.rmtree(finished / "results/.records")
    others = {file: file.read_bytes() for file in finished.folder.glob("results/[ahst]*/**/*.*")}
    assert "Running 1 job" in finished.reproduce("ingest_bangladesh", "--quick")
    assert {file: file.read_bytes() for file in others} == others


def test_a_changed_value_or_model_reruns_only_its_paper(finished, jobs):
    (finished / "config/papers/tang.z.yaml").write_text("parameters: {b: 0.51}")
    finished.append("src/fracdengue/models/hanif.py", "# edited")
    expected = with_drawing(rule for rule, job in jobs.items() if job.paper in ("tang", "hanif"))
    assert finished.would_run("--quick") == expected | JUDGING


def test_a_setting_reaches_only_its_study_and_wording_reaches_none(jobs):
    def changed(sk):
        edited = jobs_of(configured(quick=True, papers={"sk": sk}))
        return {rule for rule, job in jobs.items() if edited[rule] != job}

    assert changed({"studies": {"estimates": {"quick": {"draws": 77}}}}) == {"sk_estimates"}
    assert changed({"assumptions": {"starts": {"value": 50}}}) == {"sk_dram"}
    assert not changed({"assumptions": {"starts": {"reason": "Reworded."}}, "title": "Another"})
    assert not changed({"claims": {"sk.fit.r2": {"claim": "Reworded."}}})


def test_an_edit_to_a_solver_reruns_what_uses_it(finished):
    finished.append("src/fracdengue/solvers/series.py", "# edited")
    rules = finished.would_run("--quick")
    assert {"akter_theory", "tang_dynamics", "draw_tang_dynamics"} <= rules
    assert not rules & {"sk_posterior", "sk_dram", "akter_posterior", "tang_theorems"}


def test_an_edit_to_the_plot_style_redraws_and_computes_nothing(finished, jobs):
    assert (finished / "src/fracdengue/report/drawing/style.py").exists()
    finished.append("src/fracdengue/report/drawing/style.py", "# edited")
    drawing = with_drawing(jobs) - jobs.keys()
    assert finished.would_run("--quick") == drawing | {"write_report"}


def test_quick_results_do_not_pass_for_full_ones(finished, jobs):
    assert finished.would_run() == with_drawing(jobs) | JUDGING


def test_supplying_the_san_juan_file_reruns_just_what_rests_on_it(finished, tmp_path):
    provenance = finished / "results/data/san_juan.json"
    provenance.write_text(json.dumps(json.loads(provenance.read_text()) | {"source": "simulated"}))
    (tmp_path / FILE_NAME).touch()
    rules = finished.would_run("--quick", env={"FRACDENGUE_DATA": str(tmp_path)})
    resting = with_drawing(f"sk_{study}" for study in ON_SAN_JUAN)
    assert rules == {"ingest_san_juan"} | resting | JUDGING
    assert "sk_posterior" in rules and "sk_stability" not in rules
