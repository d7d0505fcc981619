# The keys that say how a study's file is read.
reading: &reading
  group_size: *count
  layout:
    enum: [complete, right-censored, progressive, inspections, intervals, durations,
      inspected-once, warranty]
  columns:
    type: object
    propertyNames:
      enum: [time, status, count, removed, failures, start, end, entry, survivors, remaining]
    additionalProperties: {type: [string, integer]}
  ignore: {type: [string, integer, array], items: {type: [string, integer]}}
  all_failed: {type: boolean}
  sheet: {type: [string, integer]}
  failure_code: {type: [string, integer]}
  survivor_code: {type: [string, integer]}
  lines: *text
  time_format: {enum: [dmy, mdy, ymd, "h:mm", "m:ss"]}
  as_of: {type: [string, number]}
  counts: {enum: [cumulative, separate]}
  returns: {enum: [within, exact]}
  decimal: {enum: [point, comma]}
  encoding: *text
