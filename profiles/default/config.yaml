# Snakemake applies this to every run, so that the same command carries on after a kill.
rerun-incomplete: true
# Its lock would outlive a killed run; workflow/rules/hooks.smk takes one that does not.
nolock: true
# The default scheduler solves an integer program between jobs, which takes longer than they do.
scheduler: greedy
keep-going: true
# What is out of date follows from results/.records/. This is the least that Snakemake takes.
rerun-triggers: [mtime]
