# workflow/tables.yaml explains these keys.
tables/gied_conforming_rate.csv:
  printed: gied_conforming_rate
  keys: [table, index]
tables/gied_gini.csv:
  printed: gied_gini
  keys: [table, lambda]
tables/gied_samples.csv:
  printed: gied_samples
  keys: [table, i]
tables/gied_schemes.csv:
  keys: [table, scheme]
# Printed cells with the same m nearly coincide, so the paper restarted one stream of random numbers
# for each. Cutting one stream into samples of each m gives these mean correlations between the rest;
# tests/workflow/test_pooling.py repeats that.
tables/gied_coverage.csv:
  printed: gied_coverage
  keys: [table, scheme]
  streams: [table, scheme]
  in_print:
    columns: []
    same_draws: [m]
    correlation: {bayes_coverage: 0.35, ml_coverage: 0.35, bayes_smse: 0.15, ml_smse: 0.15}
  errors:
    bayes_coverage: bayes_coverage_mc_se
    ml_coverage: ml_coverage_mc_se
    bayes_smse: bayes_smse_mc_se
    ml_smse: ml_smse_mc_se
  derived: &counts [replications, failed]
tables/gied_risk.csv:
  printed: gied_risk
  keys: [table, scheme, beta]
  streams: [table, scheme]
  in_print: {columns: [beta], same_draws: [m], correlation: {risk: 0.55}}
  errors: {risk: mc_se, rejection_rate: rejection_rate_mc_se}
  derived: *counts
tables/gied_power.csv:
  printed: gied_power
  keys: [table, scheme, c1]
  streams: [table, scheme]
  in_print: {columns: [c1], same_draws: [m], correlation: {power: 0.45}}
  errors: {power: mc_se}
  derived: *counts
examples/gied.csv:
  printed: gied_examples
  keys: [example, quantity]
  errors: {value: mc_se}
  derived: *counts
  verdicts: [value]
