cwlVersion: v1.2
class: CommandLineTool
doc: Lists the stretches that have similar copies elsewhere.
baseCommand: [dnasift, repeats, interspersed]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [--strict, -j, $(runtime.cores), --max-memory, $(runtime.ram)M, --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: interspersed.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
