cwlVersion: v1.2
class: CommandLineTool
doc: Lists the maximal repeated pairs of sequences or of one index.
baseCommand: [dnasift, repeats, maximal]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [-j, $(runtime.cores), --max-memory, $(runtime.ram)M, --no-file, --summary, summary.json]
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  min_length: { type: "int?", inputBinding: { prefix: --min-length } }
  top: { type: "int?", inputBinding: { prefix: --top } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: maximal.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
