$defs:
  inverse_weibull: &inverse_weibull {properties: {shape: *positive, lambda: *positive}}
  inverse_weibull_prior: &inverse_weibull_prior {properties: {shape: *prior, lambda: *prior}}
  jute: &jute
    required: [data, sample]
    properties: {<<: *files, as_published: {properties: {lambda: *positive}}}

properties:
  strength:
    properties:
      level: *level
      losses: {<<: *list, items: {type: number, not: {const: 0}}}
      hazard_shapes: *positives
      example:
        properties:
          strength: *jute
          stress: *jute
          group_size: *count
          draws: *draws
          burn_in: *burn_in
          thinning: *count
          chain_starts: {<<: *positives, minItems: 2}
          importance: {properties: {draws: *draws, repeats: *replications}}
      simulation:
        properties:
          replications: *replications
          chunk: *chunk
          sampler: {enum: [importance, gibbs]}
          importance: {properties: {draws: *draws}}
          gibbs: {properties: {draws: *draws, burn_in: *burn_in}}
          group_sizes: *counts
          settings:
            <<: *list
            items:
              properties:
                tables: {properties: {ab: *count, mse: *count, al: *count, cp: *count}}
                strength: *inverse_weibull
                stress: *inverse_weibull
                strength_prior: *inverse_weibull_prior
                stress_prior: *inverse_weibull_prior
          schemes: {<<: *list, items: *scheme}
          printed_as: {type: object, additionalProperties: *text}
