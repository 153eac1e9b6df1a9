rule scan:
    input:
        sequences=lambda wildcards: SAMPLES[wildcards.sample],
        motifs=config["motifs"],
    output:
        table="results/samples/{sample}.csv",
        summary="results/samples/{sample}.json",
    log:
        "logs/scan/{sample}.log",
    params:
        options=search_options(),
    threads: config["threads"]
    resources:
        mem_mb=STREAMING_MB,
    shell:
        "dnasift scan --strict -j {threads} -f {input.motifs:q} {params.options} --with-file {input.sequences:q} "
        "-o {output.table:q} --sample {wildcards.sample:q} --summary {output.summary:q} 2> {log:q}"


rule merge_tables:
    input:
        expand("results/samples/{sample}.csv", sample=SAMPLES),
    output:
        "results/hits.csv",
    log:
        "logs/merge_tables.log",
    threads: 1
    resources:
        mem_mb=500,
    shell:
        "{MERGE:q} tables {output:q} {input:q} 2> {log:q}"


rule merge_summaries:
    input:
        expand("results/samples/{sample}.json", sample=SAMPLES),
    output:
        "results/summary.csv",
    log:
        "logs/merge_summaries.log",
    threads: 1
    resources:
        mem_mb=500,
    shell:
        "{MERGE:q} summaries {output:q} {input:q} 2> {log:q}"
