# MCMC: sample the posteriors, then read the estimates from them.


rule sk_dram:
    """MCMC for Sk's model as the paper does it: DRAM on the theta scheme."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
    output:
        results="results/sk/studies/dram.json",
        chain="results/sk/dram.nc",
    log:
        "logs/sk_dram.log",
    priority: 30
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "dram"),
    script:
        "../../scripts/sk_dram.py"


rule sk_posterior:
    """MCMC for Sk's model on the San Juan season, with emcee."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
    output:
        results="results/sk/studies/posterior.json",
        posterior="results/sk/posterior.nc",
        means="results/sk/posterior_means.json",
    log:
        "logs/sk_posterior.log",
    priority: 40
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=10,
    params:
        job=job("sk", "posterior"),
    script:
        "../../scripts/sk_posterior.py"


rule sk_estimates:
    """Sk's Figure 1 and Table 4, and whether the two posteriors can be trusted."""
    input:
        san_juan=rules.ingest_san_juan.output.series,
        dram=rules.sk_dram.output.chain,
        posterior=rules.sk_posterior.output.posterior,
        means=rules.sk_posterior.output.means,
    output:
        results="results/sk/studies/estimates.json",
    log:
        "logs/sk_estimates.log",
    priority: 10
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("sk", "estimates"),
    script:
        "../../scripts/sk_estimates.py"


rule akter_posterior:
    """Least squares, then emcee, for Akter's model on the Bangladesh series."""
    input:
        bangladesh=rules.ingest_bangladesh.output.series,
    output:
        results="results/akter/studies/posterior.json",
        posterior="results/akter/posterior.nc",
        curves="results/akter/fitted_curves.csv",
    log:
        "logs/akter_posterior.log",
    priority: 25
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("akter", "posterior"),
    script:
        "../../scripts/akter_posterior.py"


rule akter_simulations:
    """Akter's model beside the counts, at Table 2's values and at our fitted ones."""
    input:
        bangladesh=rules.ingest_bangladesh.output.series,
        curves=rules.akter_posterior.output.curves,
    output:
        results="results/akter/studies/simulations.json",
    log:
        "logs/akter_simulations.log",
    priority: 5
    conda:
        ENVIRONMENT
    resources:
        mem_mb=700,
        runtime=5,
    params:
        job=job("akter", "simulations"),
    script:
        "../../scripts/akter_simulations.py"
