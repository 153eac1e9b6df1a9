"""The peers of the benchmark, its data and its workloads."""
