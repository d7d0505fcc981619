properties:
  data:
    type: object
    propertyNames: *name
    additionalProperties:
      required: [file]
      properties: {file: {type: string, format: file}, divide_by: *positive}

  comparison:
    properties:
      false_alarm: *share
      misprint_factor: {type: number, exclusiveMinimum: 1}
      printed_replications:
        properties:
          gied_coverage: *count
          gied_risk: *count
          gied_power: *count
          stress_strength_simulation: *count
          strength_examples: *count
