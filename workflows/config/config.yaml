# Paths are relative to the folder that snakemake runs in.
samples: config/samples.tsv
reference: ../data/rrnB.fa
motifs: config/motifs.csv

# The options of both the query and the scans.
search:
  mismatches: 1

repeats:
  k: 21
  min_length: 20
  max_period: 6

# For the steps whose memory grows with the reference. A human genome wants 24000.
memory_mb: 1000
threads: 2
