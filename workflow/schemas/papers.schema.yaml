properties:
  data:
    type: object
    propertyNames: *name
    additionalProperties:
      required: [file]
      properties: {file: {type: string, format: file}, divide_by: *positive}

  comparison:
    required: [false_alarm, printed_replications]
    properties:
      false_alarm: *share
      # Accepted so that older configs load. Misprints are proved, so it has no effect.
      misprint_factor: {type: number, exclusiveMinimum: 1}
      # By the name of the file in resources/published.
      printed_replications: {type: object, propertyNames: *name, additionalProperties: *count}
