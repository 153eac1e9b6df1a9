cwlVersion: v1.2
class: CommandLineTool
doc: Builds the index of a reference.
baseCommand: [dnasift, index]
hints:
  ResourceRequirement: { coresMin: 2, ramMin: 4096 }
arguments: [--strict, -j, $(runtime.cores), --max-memory, $(runtime.ram)M, -o, reference.dsi]
# With no sequences dnasift would read an empty standard input. Naming the first makes that an error.
stdin: $(inputs.sequences[0].path)
inputs:
  sequences: { type: "File[]", inputBinding: { position: 1 } }
  skip_lowercase: { type: "boolean?", inputBinding: { prefix: --skip-lowercase } }
outputs:
  index: { type: File, outputBinding: { glob: reference.dsi } }
