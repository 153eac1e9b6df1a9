cwlVersion: v1.2
class: CommandLineTool
doc: Lists what primer pairs amplify.
baseCommand: [dnasift, pcr]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [--strict, -j, $(runtime.cores), --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  pairs: { type: File, inputBinding: { prefix: --pattern-file } }
  mismatches: { type: "int?", inputBinding: { prefix: --mismatches } }
  exact_3prime: { type: "int?", inputBinding: { prefix: --exact-3prime } }
  cross: { type: "boolean?", inputBinding: { prefix: --cross } }
  trim_primers: { type: "boolean?", inputBinding: { prefix: --trim-primers } }
  min_length: { type: "int?", inputBinding: { prefix: --min-length } }
  max_length: { type: "int?", inputBinding: { prefix: --max-length } }
  circular: { type: "boolean?", inputBinding: { prefix: --circular } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: products.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
