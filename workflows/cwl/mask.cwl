cwlVersion: v1.2
class: CommandLineTool
doc: Writes FASTA with its repeats masked.
baseCommand: [dnasift, repeats, mask]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [--strict, -j, $(runtime.cores), --max-memory, $(runtime.ram)M, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  hard: { type: "boolean?", inputBinding: { prefix: --hard } }
  only: { type: "string?", inputBinding: { prefix: --only } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: An ending of .gz compresses it.
    type: string
    default: masked.fa
    inputBinding: { prefix: -o }
outputs:
  masked: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
