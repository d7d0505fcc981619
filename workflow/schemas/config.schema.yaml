$schema: https://json-schema.org/draft/2020-12/schema
description: The workflow's config. config/README.md explains the keys.

# scripts/configuration.py closes every object that lists its properties: other keys are refused,
# and without a `required` list all the listed ones are needed.
$defs:
  count: &count {type: integer, minimum: 1}
  positive: &positive {type: number, exclusiveMinimum: 0}
  share: &share {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
  removal: &removal {type: number, minimum: 0, exclusiveMaximum: 1}
  level: &level {type: number, minimum: 0.5, maximum: 0.9999}
  index: &index {type: number, exclusiveMaximum: 1}
  text: &text {type: string, minLength: 1}
  name: &name {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]{0,99}$"}
  flag: &flag {type: boolean}
  replications: &replications {type: integer, minimum: 2}
  chunk: &chunk {type: integer, minimum: 1000, multipleOf: 1000}
  draws: &draws {type: integer, minimum: 100, maximum: 4194304}
  burn_in: &burn_in {type: integer, minimum: 0}
  scheme: &scheme {type: string, format: scheme}
  family: &family {type: string, format: family}
  list: &list {type: array, minItems: 1, uniqueItems: true}
  pair: &pair {type: array, minItems: 2, maxItems: 2}
  prior: &prior {<<: *pair, items: {type: number, minimum: 0}}
  counts: &counts {<<: *list, items: *count}
  positives: &positives {<<: *list, items: *positive}
  values: &values {type: object, additionalProperties: {type: number}}
  priors: &priors {type: object, additionalProperties: *prior}
  positive_range: &positive_range
    <<: *list
    type: [array, object]
    items: *positive
    properties: {from: *positive, to: *positive, step: *positive}
  index_range: &index_range
    <<: *list
    type: [array, object]
    items: *index
    properties: {from: *index, to: *index, step: *positive}
  table_range: &table_range
    <<: *list
    type: [array, object]
    items: {type: number, maximum: 1}
    properties: {from: {type: number}, to: {type: number, maximum: 1}, step: *positive}
  gied_table: &gied_table {table: *count, group_size: *count, lambda: *positive, limit: *positive}
  inspected: &inspected {properties: {d: *count, alpha: *share, m: *count, n: *count, p: *removal}}
  inverse_weibull: &inverse_weibull {properties: {shape: *positive, lambda: *positive}}
  inverse_weibull_prior: &inverse_weibull_prior {properties: {shape: *prior, lambda: *prior}}
  files: &files {data: *name, sample: *name}
  names: &names {<<: *list, items: {type: [string, array], minItems: 1, items: *text}}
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
  seed: {type: integer, minimum: 0, maximum: 1000000000000000}
  results_dir: &folder {type: string, pattern: "^[^{}]+$"}
  reference_dir: *folder
  parts: {type: array, uniqueItems: true, items: {enum: [gied, frechet, strength, calibration]}}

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
              group_size: *count
              layout: {enum: [complete, right-censored, progressive, inspections, intervals]}
              columns:
                type: object
                propertyNames: {enum: [time, status, count, removed, failures, start, end]}
                additionalProperties: {type: [string, integer]}
              sheet: {type: [string, integer]}
              failure_code: {type: [string, integer]}
              decimal: {enum: [point, comma]}
              encoding: *text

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
                  properties: {limit_decimals: *count, delta: *positive, replace: {<<: *pair, items: *positive}}

  strength:
    properties:
      level: *level
      losses: {<<: *list, items: {type: number, not: {const: 0}}}
      hazard_shapes: *positives
      example:
        properties:
          strength: {properties: *files}
          stress: {properties: *files}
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
