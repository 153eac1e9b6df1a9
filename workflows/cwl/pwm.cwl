cwlVersion: v1.2
class: CommandLineTool
doc: Finds position weight matrices.
baseCommand: [dnasift, pwm]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 512 }
arguments: [--strict, -j, $(runtime.cores), --no-file, --summary, summary.json]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  matrices: { type: File, inputBinding: { prefix: --matrix } }
  p_value: { type: "float?", inputBinding: { prefix: --p-value } }
  min_score: { type: "float?", inputBinding: { prefix: --min-score } }
  background: { type: "string?", inputBinding: { prefix: --background } }
  q_value: { type: "float?", inputBinding: { prefix: --q-value } }
  regions: { type: "File?", inputBinding: { prefix: --regions } }
  strand: { type: "string?", inputBinding: { prefix: --strand } }
  sample: { type: "string?", inputBinding: { prefix: --sample } }
  output_name:
    doc: Its ending picks the format.
    type: string
    default: hits.csv
    inputBinding: { prefix: -o }
outputs:
  table: { type: File, outputBinding: { glob: $(inputs.output_name) } }
  summary: { type: File, outputBinding: { glob: summary.json } }
