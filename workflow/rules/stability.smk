# Stability: equilibria, thresholds, and numerical evidence on the theorems.


rule sk_stability:
    """Sk's equilibria, Routh-Hurwitz conditions and global results."""
    output:
        results="results/sk/studies/stability.json",
    log:
        "logs/sk_stability.log",
    priority: 10
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "stability"),
    script:
        "../../scripts/sk_stability.py"


rule akter_theory:
    """Akter's bounds, equilibria, Lyapunov functions and q-HATM series."""
    output:
        results="results/akter/studies/theory.json",
    log:
        "logs/akter_theory.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("akter", "theory"),
    script:
        "../../scripts/akter_theory.py"


rule hanif_theorems:
    """Hanif's equilibria and eigenvalues, and evidence on the theorems."""
    output:
        results="results/hanif/studies/theorems.json",
    log:
        "logs/hanif_theorems.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("hanif", "theorems"),
    script:
        "../../scripts/hanif_theorems.py"


rule tang_theorems:
    """Tang's threshold, positivity and Ulam-Hyers bounds."""
    output:
        results="results/tang/studies/theorems.json",
    log:
        "logs/tang_theorems.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("tang", "theorems"),
    script:
        "../../scripts/tang_theorems.py"


rule ahman_threshold:
    """Ahman's equilibria, R0, local stability and the bifurcation at R0 = 1."""
    output:
        results="results/ahman/studies/threshold.json",
    log:
        "logs/ahman_threshold.log",
    # It needs no solver, so it runs while the first chain waits for that to compile.
    priority: 35
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("ahman", "threshold"),
    script:
        "../../scripts/ahman_threshold.py"
