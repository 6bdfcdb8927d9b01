# A short run for trying things out: snakemake --cores 2 --configfile config/quick.yaml
# Each study's `quick` block in papers/ says what it shortens. The outputs are marked as quick.
quick: true
