# Snakemake reads this on every run, from the folder `profiles` beside the Snakefile.
rerun-incomplete: true
# The default scheduler starts a solver for every decision, which takes longer than many jobs.
scheduler: greedy
# Brief progress. The plugin comes with lifecap.
logger: lifecap
