# Optimal control: each paper's sweep, beside the optimum from the exact gradient.


rule sk_control:
    """Sk's seven strategies, by the paper's sweep and at the optimum: Tables 2 and 3."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
        initial_state=rules.sk_best_fits.output.initial_state,
        dram=rules.sk_dram.output.chain,
        posterior=rules.sk_posterior.output.posterior,
    output:
        results="results/sk/studies/control.json",
    log:
        "logs/sk_control.log",
    priority: 20
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "control"),
    script:
        "../../scripts/sk_control.py"


rule hanif_control:
    """Hanif's optimal treatment at each order, by the paper's sweep and at the optimum."""
    output:
        results="results/hanif/studies/control.json",
    log:
        "logs/hanif_control.log",
    priority: 15
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("hanif", "control"),
    script:
        "../../scripts/hanif_control.py"
