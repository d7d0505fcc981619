# The keys that say how a study's file is read.
reading: &reading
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
