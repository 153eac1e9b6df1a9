cwlVersion: v1.2
class: CommandLineTool
doc: Keeps the records that hold a motif.
baseCommand: [dnasift, filter]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [--strict, -j, $(runtime.cores), --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  motifs: { type: File, inputBinding: { prefix: --pattern-file } }
  mismatches: { type: "int?", inputBinding: { prefix: --mismatches } }
  edits: { type: "int?", inputBinding: { prefix: --edits } }
  exact_5prime: { type: "int?", inputBinding: { prefix: --exact-5prime } }
  exact_3prime: { type: "int?", inputBinding: { prefix: --exact-3prime } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  ambiguous: { type: "string?", inputBinding: { prefix: --ambiguous } }
  circular: { type: "boolean?", inputBinding: { prefix: --circular } }
  invert: { type: "boolean?", inputBinding: { prefix: --invert } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: An ending of .gz compresses it. The records keep their format, so the default names none.
    type: string
    default: kept.gz
    inputBinding: { prefix: -o }
outputs:
  records: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
