# snakemake --profile workflow/profiles/slurm
# Memory and run time come from each rule. Add your cluster's account and partition below.
executor: slurm
jobs: 200
latency-wait: 60
default-resources:
  mem_mb: 1000
  runtime: 10
  # slurm_account: my-account
  # slurm_partition: my-partition
