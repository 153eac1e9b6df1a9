cwlVersion: v1.2
class: CommandLineTool
doc: Lists the maximal repeated pairs of sequences or of one index.
baseCommand: [dnasift, repeats, maximal]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [--strict, -j, $(runtime.cores), --max-memory, $(runtime.ram)M, --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  min_length: { type: "int?", inputBinding: { prefix: --min-length } }
  top: { type: "int?", inputBinding: { prefix: --top } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: maximal.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
