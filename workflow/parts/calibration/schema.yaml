$defs:
  grid: &grid
    <<: *list
    items:
      required: [name, question, lives, designs]
      # Any other key is the question's own, which it checks.
      additionalProperties: true
      properties:
        name: *name
        topic: *text
        question: *text
        lives: *names
        designs: *names
        methods: *methods
        target: {enum: [progressive, other, outside, none]}
        share: {type: number, exclusiveMinimum: 0, maximum: 1}
        draws: *draws
        example: *flag

properties:
  calibration:
    properties:
      replications: *replications
      chunk: *chunk
      draws: *draws
      level: *level
      power_ratio: {type: number, exclusiveMinimum: 1}
      targets:
        properties:
          progressive: &coverages {<<: *pair, items: {type: number, minimum: 0, maximum: 1}}
          other: *coverages
          outside: *coverages
          fewest_failures: {type: number, minimum: 0}
          standard_errors: {type: number, minimum: 0}
      lives: {type: object, additionalProperties: *life}
      designs: {type: object, additionalProperties: *design}
      grid: *grid
      wide_grid: *grid
