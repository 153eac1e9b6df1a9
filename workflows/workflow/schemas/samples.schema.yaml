$schema: https://json-schema.org/draft/2020-12/schema
description: A row of the sample sheet. A sample with several files has a row for each.
type: object
required: [sample, path]
properties:
  sample: { type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$" }
  path: { type: string, minLength: 1, description: A sequence file. }
