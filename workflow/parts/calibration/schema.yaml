$defs:
  grid: &grid
    <<: *list
    items:
      required: [name, question, lives, designs]
      properties:
        name: *name
        question: {enum: [index, components, strength]}
        lives: *names
        designs: *names
        yields: {<<: *list, items: *share}
        limits: {type: array, minItems: 1, items: *positive}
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
          fewest_failures: {type: number, minimum: 0}
          standard_errors: {type: number, minimum: 0}
      lives:
        type: object
        additionalProperties: {properties: {family: *family, parameters: *values}}
      designs:
        type: object
        additionalProperties:
          required: []
          properties:
            scheme: *scheme
            group_size: *count
            units: *count
            failing: *share
            end: *positive
            inspections: *count
            removal: *removal
      grid: *grid
      wide_grid: *grid
