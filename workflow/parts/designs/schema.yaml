properties:
  designs:
    type: object
    propertyNames: *name
    additionalProperties:
      required: []
      # Any other key is the planner's own, which it checks.
      additionalProperties: true
      properties:
        title: *text
        unit: *text
        plan: {enum: [demonstration, failures, inspections, progressive, stress-strength]}
        grid:
          type: object
          minProperties: 1
          propertyNames: {<<: *text, not: {enum: [plan, grid, title, unit]}}
          additionalProperties: {<<: *list, items: {type: [number, string, boolean]}}
        rank: {enum: [trace, determinant, target]}
        family: *family
        parameters: *values
        fixed: *values
        limit: *positive
        demonstration: *flag
        percent: {<<: *positive, exclusiveMaximum: 100}
        schemes: {<<: *list, items: *scheme}
        groups: *count
        failures: {type: integer, minimum: 0}
        group_size: *count
        top: *count
