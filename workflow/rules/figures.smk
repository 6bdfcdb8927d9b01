# Figures: draw each study's figures and tables from its stored result. Nothing is computed here.

from fracdengue.report.wording import item_title


def listed(file, paper, study):
    """For `snakemake --report`: each figure's PNG and each table's CSV, under its paper."""
    path = Path(file)
    if (path.parent.name, path.suffix) not in (("figures", ".png"), ("tables", ".csv")):
        return file
    return report(
        file,
        category=paper.capitalize(),
        subcategory=path.parent.name.capitalize(),
        labels={"item": item_title(path.stem), "stage": stage_of(study_rule(paper, study).rule)},
    )


for paper, study in [(name, one) for name in PAPERS for one in drawings(SETTINGS.papers[name])]:

    rule:
        """Draw a study's figures and tables."""
        name:
            f"draw_{paper}_{study}"
        input:
            results=study_rule(paper, study).output.results,
        output:
            [listed(file, paper, study) for file in drawn_by(paper, study)],
        log:
            f"logs/draw_{paper}_{study}.log",
        conda:
            ENVIRONMENT
        resources:
            mem_mb=500,
            runtime=5,
        params:
            code=code_of("draw"),
        script:
            "../../scripts/draw.py"
