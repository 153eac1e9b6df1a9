# Add your site's slurm_account and slurm_partition under default-resources.
executor: slurm
jobs: 100
latency-wait: 60
rerun-incomplete: true
default-resources:
  runtime: 120
