# workflow/tables.yaml explains these keys.
tables/frechet_targets.csv:
  printed: frechet_targets
  keys: [table, overall_index, d]
  in_print: {repeated: {yield: d}}
tables/frechet_power.csv:
  printed: frechet_power
  keys: [table, d, alpha, m, n, p, c1]
  in_print: {slip: extra-factor}
tables/frechet_power_check.csv:
  keys: [d, alpha, m, n, p, c1]
  streams: [d, alpha, m, n, p, c1]
  errors: {simulated: mc_se, simulated_as_published: simulated_as_published_mc_se}
  derived: &counts [replications, failed]
tables/frechet_gini.csv:
  keys: [component, delta]
examples/frechet.csv:
  printed: frechet_examples
  keys: [example, quantity]
  errors: {value: mc_se}
  derived: *counts
  verdicts: [value]
