cwlVersion: v1.2
class: CommandLineTool
doc: Lists the fragments of a restriction digest.
baseCommand: [dnasift, digest]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [--strict, -j, $(runtime.cores), --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  enzymes: { type: "string[]", inputBinding: { prefix: --enzyme, itemSeparator: "," } }
  min_length: { type: "int?", inputBinding: { prefix: --min-length } }
  max_length: { type: "int?", inputBinding: { prefix: --max-length } }
  circular: { type: "boolean?", inputBinding: { prefix: --circular } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: fragments.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
