# The anchors that every schema file may use. config/README.md explains the config's keys.
# scripts/configuration.py closes every object that lists its properties: other keys are refused,
# and without a `required` list all the listed ones are needed.
definitions:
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
  # What a sample is assumed to be: a family, a list of them, or the word plausible.
  assumed: &assumed {type: [string, array], format: assumed, minItems: 1, items: *family}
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
  files: &files {data: *name, sample: *name}
  names: &names {<<: *list, items: {type: [string, array], minItems: 1, items: *text}}
  methods: &methods {<<: *list, items: *text}
  # How a study or a simulation is shown.
  shown: &shown
    title: *text
    labels: {type: object, additionalProperties: *text}
    math: *flag
    columns: {<<: *list, items: *text}
  life: &life
    required: []
    properties:
      family: *family
      parameters: *values
      normal: {properties: {mean: *positive, sd: *positive}}
      onset: *positive
      other_cause: {properties: {family: *family, parameters: *values}}
      weak: {properties: {share: *share, factor: *share}}
      analysed_as: *family
      fixed: *values
      prior: *priors
  design: &design
    required: []
    properties:
      scheme: *scheme
      group_size: *count
      stop: {enum: [earlier, later, adaptive]}
      fewest_failures: *count
      units: *count
      failing: *share
      end: *positive
      inspections: *count
      times: *positives
      removal:
        <<: *removal
        type: [number, array]
        minItems: 1
        items: {type: number, minimum: 0, maximum: 1}
      curve: *text
      entry: *share
      from_new: *share
      cohorts: *count
