$schema: https://json-schema.org/draft/2020-12/schema
description: The configuration of the dnasift workflow.
type: object
additionalProperties: false
required: [samples, reference, motifs]
properties:
  samples: { type: string, description: The sample sheet. }
  reference: { type: string, description: The FASTA file to index and to find repeats in. }
  motifs: { type: string, description: A pattern file. }
  search:
    type: object
    description: Options of `dnasift scan` and `dnasift query`, with _ for -.
    default: {}
    additionalProperties: false
    not: { required: [mismatches, edits] }
    properties:
      strand: { enum: [both, forward, reverse] }
      ambiguous: { enum: [certain, possible, never] }
      mismatches: { type: integer, minimum: 0 }
      edits: { type: integer, minimum: 0 }
      exact_5prime: { type: integer, minimum: 0 }
      exact_3prime: { type: integer, minimum: 0 }
      merge_palindromes: { type: boolean }
      circular: { type: boolean }
  repeats:
    type: object
    default: {}
    additionalProperties: false
    properties:
      k: { type: integer, minimum: 1, maximum: 64, default: 21 }
      min_length: { type: integer, minimum: 1, default: 100, description: Of maximal repeats. }
      max_period: { type: integer, minimum: 1, maximum: 100, default: 6, description: Of perfect tandem repeats. }
  memory_mb: { type: integer, minimum: 100, default: 4000 }
  threads: { type: integer, minimum: 1, default: 2 }
