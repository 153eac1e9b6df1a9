REPEAT_OPTIONS = {
    "kmers": [f"-k{config['repeats']['k']}"],
    "maximal": [f"--min-length={config['repeats']['min_length']}"],
    "tandem": [f"--max-period={config['repeats']['max_period']}"],
    "imperfect": ["--imperfect"],
    "interspersed": [],
}


def memory_limit(wildcards, resources) -> list[str]:
    """Nine tenths of what the job was granted; the rest is for Snakemake, which runs inside the job."""
    streams = wildcards.get("kind") in ("tandem", "imperfect")
    return [] if streams else [f"--max-memory={resources.mem_mb * 9 // 10}M"]


rule index:
    input:
        config["reference"],
    output:
        "results/reference/reference.dsi",
    log:
        "logs/index.log",
    params:
        limit=memory_limit,
    threads: config["threads"]
    resources:
        mem_mb=config["memory_mb"],
    shell:
        "dnasift index --strict -j {threads} {params.limit} {input:q} -o {output:q} 2> {log:q}"


rule query:
    input:
        index=rules.index.output[0],
        motifs=config["motifs"],
    output:
        table="results/reference/hits.csv",
        summary="results/reference/hits.json",
        page="results/reference/hits.html",
    log:
        "logs/query.log",
    params:
        options=search_options(),
    threads: config["threads"]
    resources:
        mem_mb=config["memory_mb"],
    shell:
        "dnasift query --strict -j {threads} {input.index:q} -f {input.motifs:q} {params.options} "
        "-o {output.table:q} --sample reference --summary {output.summary:q} --report {output.page:q} 2> {log:q}"


rule repeats:
    input:
        lambda wildcards: rules.index.output[0] if wildcards.kind == "maximal" else config["reference"],
    output:
        table="results/reference/{kind}.csv",
        summary="results/reference/{kind}.json",
    log:
        "logs/{kind}.log",
    wildcard_constraints:
        kind="|".join(REPEATS),
    params:
        command=lambda wildcards: "tandem" if wildcards.kind == "imperfect" else wildcards.kind,
        options=lambda wildcards: REPEAT_OPTIONS[wildcards.kind],
        limit=memory_limit,
    threads: config["threads"]
    resources:
        mem_mb=config["memory_mb"],
    shell:
        "dnasift repeats {params.command} --strict -j {threads} {params.options} {params.limit} {input:q} "
        "-o {output.table:q} --sample reference --summary {output.summary:q} 2> {log:q}"


rule mask:
    input:
        config["reference"],
    output:
        fasta="results/reference/masked.fa",
        page="results/reference/masked.html",
    log:
        "logs/mask.log",
    params:
        limit=memory_limit,
    threads: config["threads"]
    resources:
        mem_mb=config["memory_mb"],
    shell:
        "dnasift repeats mask --strict -j {threads} {params.limit} {input:q} "
        "-o {output.fasta:q} --report {output.page:q} 2> {log:q}"
