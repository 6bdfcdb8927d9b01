# Scenarios: run each model as its paper does, and test what the text says of the curves.


rule hanif_dynamics:
    """What Hanif says of order and treatment, and the error of the paper's scheme."""
    output:
        results="results/hanif/studies/dynamics.json",
    log:
        "logs/hanif_dynamics.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("hanif", "dynamics"),
    script:
        "../../scripts/hanif_dynamics.py"


rule tang_dynamics:
    """What Tang says of the simulations, and the range of the Laplace-Adomian series."""
    output:
        results="results/tang/studies/dynamics.json",
    log:
        "logs/tang_dynamics.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("tang", "dynamics"),
    script:
        "../../scripts/tang_dynamics.py"


rule ahman_dynamics:
    """Ahman's Figure 2, and what the paper says of its curves."""
    output:
        results="results/ahman/studies/dynamics.json",
    log:
        "logs/ahman_dynamics.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("ahman", "dynamics"),
    script:
        "../../scripts/ahman_dynamics.py"


# The sweeps and the flow diagram of each paper that has any in its config.
for paper in [name for name in PAPERS if "sweeps" in STUDIES[name]]:

    rule:
        """A paper's sweeps over a parameter, and its flow diagram."""
        name:
            f"{paper}_sweeps"
        output:
            results=f"results/{paper}/studies/sweeps.json",
        log:
            f"logs/{paper}_sweeps.log",
        priority: 5
        conda:
            ENVIRONMENT
        resources:
            mem_mb=700,
            runtime=5,
        params:
            job=job(paper, "sweeps", script="sweeps"),
        script:
            "../../scripts/sweeps.py"


# The claims that each paper's config measures by itself.
for paper in [name for name in PAPERS if "measures" in STUDIES[name]]:

    rule:
        """Measure a paper's numbers, formulas and trends, and search its assumptions."""
        name:
            f"{paper}_measures"
        output:
            results=f"results/{paper}/studies/measures.json",
        log:
            f"logs/{paper}_measures.log",
        priority: 10
        conda:
            ENVIRONMENT
        resources:
            mem_mb=700,
            runtime=5,
        params:
            job=job(paper, "measures", script="measures"),
        script:
            "../../scripts/measures.py"
