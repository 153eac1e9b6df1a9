cwlVersion: v1.2
class: CommandLineTool
doc: Counts repeated k-mers.
baseCommand: [dnasift, repeats, kmers]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [--strict, -j, $(runtime.cores), --max-memory, $(runtime.ram)M, --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  k: { type: "int?", inputBinding: { prefix: -k } }
  min_count: { type: "int?", inputBinding: { prefix: --min-count } }
  max_count: { type: "int?", inputBinding: { prefix: --max-count } }
  top: { type: "int?", inputBinding: { prefix: --top } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  positions: { type: "boolean?", inputBinding: { prefix: --positions } }
  histogram: { type: "boolean?", inputBinding: { prefix: --histogram } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: kmers.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
