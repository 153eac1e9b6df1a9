# For any scheduler: replace the command with one that submits a script and prints the job's id,
# such as `qsub -terse -pe smp {threads} -l h_vmem={resources.mem_mb}M`. This one runs the script
# in the background on this machine.
executor: cluster-generic
cluster-generic-submit-cmd: sh -c 'sh "$0" > /dev/null 2>&1 & echo $!'
jobs: 2
rerun-incomplete: true
