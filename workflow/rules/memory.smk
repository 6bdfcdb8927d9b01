# Memory: the fractional model against the same model at order 1.


rule sk_memory:
    """Whether memory helps Sk's model on the San Juan season."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
    output:
        results="results/sk/studies/memory.json",
    log:
        "logs/sk_memory.log",
    priority: 15
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "memory"),
    script:
        "../../scripts/sk_memory.py"


rule akter_memory:
    """Whether memory helps Akter's model on the Bangladesh series."""
    input:
        bangladesh=rules.ingest_bangladesh.output.series,
    output:
        results="results/akter/studies/memory.json",
    log:
        "logs/akter_memory.log",
    priority: 15
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=15,
    params:
        job=job("akter", "memory"),
    script:
        "../../scripts/akter_memory.py"


rule sk_seasons:
    """The memory test on each San Juan season. It is long, so only the target `seasons` asks for it."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
    output:
        results="results/sk/studies/seasons.json",
    log:
        "logs/sk_seasons.log",
    priority: 60
    conda:
        ENVIRONMENT
    threads: 2
    resources:
        mem_mb=700,
        runtime=60,
    params:
        job=job("sk", "seasons"),
    script:
        "../../scripts/sk_seasons.py"
