cwlVersion: v1.2
class: CommandLineTool
doc: Finds motifs in sequence files.
baseCommand: [dnasift, scan]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [--strict, -j, $(runtime.cores), --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  motifs: { type: File, inputBinding: { prefix: --pattern-file } }
  mismatches: { type: "int?", inputBinding: { prefix: --mismatches } }
  edits: { type: "int?", inputBinding: { prefix: --edits } }
  exact_5prime: { type: "int?", inputBinding: { prefix: --exact-5prime } }
  exact_3prime: { type: "int?", inputBinding: { prefix: --exact-3prime } }
  pam: { type: "string?", inputBinding: { prefix: --pam } }
  regions: { type: "File?", inputBinding: { prefix: --regions } }
  best: { type: "boolean?", inputBinding: { prefix: --best } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  ambiguous: { type: "string?", inputBinding: { prefix: --ambiguous } }
  circular: { type: "boolean?", inputBinding: { prefix: --circular } }
  merge_palindromes: { type: "boolean?", inputBinding: { prefix: --merge-palindromes } }
  count: { type: "boolean?", inputBinding: { prefix: --count } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: hits.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
