# Data: ingest the observed series.

from fracdengue.pipeline import san_juan_file
from fracdengue.storage import checksum

SAN_JUAN_ORIGIN = "results/data/san_juan.json"


rule ingest_bangladesh:
    """Akter and Jin's Table 1, as a monthly series."""
    output:
        series="results/data/bangladesh.csv",
        provenance="results/data/bangladesh.json",
    log:
        "logs/ingest_bangladesh.log",
    priority: 100
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=2,
    params:
        code=code_of("ingest_bangladesh"),
        # By content, not as an input: its path changes whenever the installation moves.
        table=checksum(ROOT / "resources" / "bangladesh.csv"),
    script:
        "../../scripts/ingest_bangladesh.py"


rule ingest_san_juan:
    """The weekly San Juan counts: found, downloaded, or replaced by a simulated stand-in."""
    output:
        series="results/data/san_juan.csv",
        provenance=SAN_JUAN_ORIGIN,
    log:
        "logs/ingest_san_juan.log",
    priority: 100
    # A cluster's compute nodes often have no route to the publisher.
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        request=san_juan_file.request(Path(workflow.modifier.path_modifier.modify(SAN_JUAN_ORIGIN))),
        code=code_of("ingest_san_juan"),
    script:
        "../../scripts/ingest_san_juan.py"
