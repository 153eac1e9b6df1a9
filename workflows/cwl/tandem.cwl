cwlVersion: v1.2
class: CommandLineTool
doc: Lists tandem repeats.
baseCommand: [dnasift, repeats, tandem]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 256 }
arguments: [--strict, -j, $(runtime.cores), --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  imperfect: { type: "boolean?", inputBinding: { prefix: --imperfect } }
  min_score: { type: "int?", inputBinding: { prefix: --min-score } }
  min_period: { type: "int?", inputBinding: { prefix: --min-period } }
  max_period: { type: "int?", inputBinding: { prefix: --max-period } }
  min_length: { type: "int?", inputBinding: { prefix: --min-length } }
  min_copies: { type: "int?", inputBinding: { prefix: --min-copies } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: tandem.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
