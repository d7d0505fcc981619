$defs:
  # A question with several life tests takes a list.
  lives: &lives {<<: *life, type: [object, array], minItems: 1, items: *life}
  designs: &designs {<<: *design, type: [object, array], minItems: 1, items: *design}

properties:
  simulations:
    type: object
    propertyNames: *name
    additionalProperties:
      required: [question, designs]
      # Any other key is the question's own, which it checks.
      additionalProperties: true
      properties:
        <<: *shown
        decimals: {type: integer, minimum: 0, maximum: 10}
        question: *text
        depends_on: {type: array, items: {type: string, format: file}}
        life: *lives
        lives: {type: object, minProperties: 1, additionalProperties: *lives}
        designs: {type: object, minProperties: 1, additionalProperties: *designs}
        methods: *methods
        prior: *priors
        replications: *replications
        chunk: *chunk
        draws: {<<: *draws, maximum: 65536}
        confidence_level: *level
        sides: {enum: [1, 2]}
        target: {type: number}
        target_yield: *share
        power_ratio: {type: number, exclusiveMinimum: 1}
        printed:
          required: [file]
          properties: {file: {type: string, format: file}, replications: *replications}
