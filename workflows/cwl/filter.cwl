cwlVersion: v1.2
class: CommandLineTool
doc: Keeps the records that hold a motif.
baseCommand: [dnasift, filter]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [-j, $(runtime.cores), --summary, summary.json]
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
  output_name:
    doc: An ending of .gz compresses it.
    type: string
    default: kept.fq.gz
    inputBinding: { prefix: -o }
outputs:
  records: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
