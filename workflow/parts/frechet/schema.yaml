$defs:
  inspected: &inspected {properties: {d: *count, alpha: *share, m: *count, n: *count, p: *removal}}

properties:
  frechet:
    properties:
      targets: {properties: {indices: *table_range, components: *counts}}
      test: {properties: {delta: *positive, end: *positive, limit: *positive, target: *index}}
      power:
        properties:
          tables: {<<: *list, items: {properties: {table: *name, d: *count, alpha: *share}}}
          inspections: *counts
          units: *counts
          removals: {<<: *list, items: *removal}
          indices: *index_range
      check:
        properties:
          replications: *replications
          chunk: *chunk
          indices: *index_range
          designs: {<<: *list, items: *inspected}
      figures:
        properties:
          deltas: *positives
          thetas: *positives
          base: *inspected
          vary:
            properties:
              p: {<<: *list, items: *removal}
              n: *counts
              m: *counts
              alpha: {<<: *list, items: *share}
              d: *counts
      example:
        properties:
          deltas: *positive_range
          limit: *positive
          target: *index
          alpha: {<<: *share, minimum: 0.0001, maximum: 0.5}
          removal: *removal
          components:
            <<: *pair
            items:
              required: [data, sample]
              properties:
                <<: *files
                as_published:
                  required: []
                  properties:
                    limit: *positive
                    limit_decimals: *count
                    replace: {<<: *pair, items: *positive}
                    # Accepted so that older configs load. It has no effect.
                    delta: *positive
