properties:
  studies:
    type: object
    propertyNames: *name
    additionalProperties:
      required: [question, samples]
      # The other keys are the question's options, which scripts/studies/checks.py checks.
      additionalProperties: true
      properties:
        <<: *shown
        question: *text
        unit: {type: string}
        depends_on: {type: array, items: {type: string, format: file}}
        samples:
          type: array
          minItems: 1
          items:
            required: [file]
            properties:
              file: {type: string, format: file}
              family: *assumed
              fixed: *values
              prior: *priors
              <<: *reading
