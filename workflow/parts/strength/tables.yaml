# workflow/tables.yaml explains these keys.
tables/stress_strength_truth.csv:
  printed: stress_strength_truth
  keys: [table]
tables/stress_strength_simulation.csv:
  printed: stress_strength_simulation
  keys: [table, delta, k, n, m, scheme, estimator, prior, q, measure]
  streams: [delta, k, n, m, scheme]
  in_print: {columns: [estimator, prior, q, measure]}
  errors: {value: mc_se}
  derived: &counts [replications, failed]
tables/jute_chains.csv:
  keys: [quantity]
  derived: [replications, effective_size, r_hat, acceptance]
examples/strength.csv:
  printed: strength_examples
  keys: [example, quantity]
  errors: {value: mc_se}
  derived: *counts
  verdicts: [value]
