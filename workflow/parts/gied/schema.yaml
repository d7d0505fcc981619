$defs:
  gied_table: &gied_table {table: *count, group_size: *count, lambda: *positive, limit: *positive}

properties:
  gied:
    properties:
      alpha: {<<: *share, minimum: 0.0001, maximum: 0.5}
      indices: {<<: *list, items: *table_range}
      examples:
        <<: *list
        items:
          required: [name, data, sample, tables, group_size, lambdas, limit, prior, target]
          properties:
            <<: *files
            name: *text
            tables: {properties: {data: *count, gini: *count, sample: *count}}
            group_size: *count
            lambdas: *positive_range
            limit: *positive
            prior: *prior
            target: *index
            as_published:
              required: []
              dependentRequired: {failures: [ml_index, bayes_statistic]}
              properties: {target: *index, failures: *count, ml_index: *index, bayes_statistic: *positive}
      schemes: {<<: *list, items: {<<: *pair, prefixItems: [*count, *scheme]}}
      coverage:
        properties:
          replications: *replications
          chunk: *chunk
          batch: {enum: [10, 20, 25, 40, 50, 100, 125, 200, 250, 500, 1000]}
          tables: {<<: *list, items: {properties: {<<: *gied_table, prior: *prior, index: *index}}}
      risk:
        properties:
          replications: *replications
          chunk: *chunk
          tables:
            <<: *list
            items: {properties: {<<: *gied_table, prior: *prior, target: *index, betas: *positive_range}}
      power:
        properties:
          replications: *replications
          chunk: *chunk
          tables:
            <<: *list
            items: {properties: {<<: *gied_table, target: *index, indices: *index_range}}
