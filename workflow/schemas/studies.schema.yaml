properties:
  studies:
    type: object
    propertyNames: *name
    additionalProperties:
      required: [question, samples]
      properties:
        title: *text
        question: {enum: [fit, index, components, stress-strength]}
        limit: {type: [number, array], exclusiveMinimum: 0, minItems: 1, items: *positive}
        target: *index
        target_yield: *share
        confidence_level: *level
        method: {enum: [default, published, bayes]}
        draws: {<<: *draws, minimum: 1000}
        unit: {type: string}
        samples:
          type: array
          minItems: 1
          items:
            required: [file]
            properties:
              file: {type: string, format: file}
              family: *family
              fixed: *values
              prior: *priors
              <<: *reading
