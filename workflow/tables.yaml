# How each result table is read, by the diff and by the comparison with the papers.
#   keys       the columns that name a row
#   errors     for each simulated column, the column with its Monte Carlo standard error
#   derived    other columns that may move when a simulation is repeated
#   verdicts   columns whose text is a verdict; by default `verdict`
#   part       the entry of the config's `parts` that builds the table
#   printed    the file in resources/published that it is compared with
tables/gied_conforming_rate.csv:
  part: gied
  printed: gied_conforming_rate
  keys: [table, index]
tables/gied_gini.csv:
  part: gied
  printed: gied_gini
  keys: [table, lambda]
tables/gied_samples.csv:
  part: gied
  printed: gied_samples
  keys: [table, i]
tables/gied_schemes.csv:
  part: gied
  keys: [table, scheme]
tables/gied_coverage.csv:
  part: gied
  printed: gied_coverage
  keys: [table, scheme]
  errors:
    bayes_coverage: bayes_coverage_mc_se
    ml_coverage: ml_coverage_mc_se
    bayes_smse: bayes_smse_mc_se
    ml_smse: ml_smse_mc_se
  derived: &counts [replications, failed]
tables/gied_risk.csv:
  part: gied
  printed: gied_risk
  keys: [table, scheme, beta]
  errors: {risk: mc_se, rejection_rate: rejection_rate_mc_se}
  derived: *counts
tables/gied_power.csv:
  part: gied
  printed: gied_power
  keys: [table, scheme, c1]
  errors: {power: mc_se}
  derived: *counts
examples/gied.csv:
  part: gied
  printed: gied_examples
  <<: &example
    keys: [example, quantity]
    errors: {value: mc_se}
    derived: *counts
    verdicts: [value]

tables/frechet_targets.csv:
  part: frechet
  printed: frechet_targets
  keys: [table, overall_index, d]
tables/frechet_power.csv:
  part: frechet
  printed: frechet_power
  keys: [table, d, alpha, m, n, p, c1]
tables/frechet_power_check.csv:
  part: frechet
  keys: [d, alpha, m, n, p, c1]
  errors: {simulated: mc_se, simulated_as_published: simulated_as_published_mc_se}
  derived: *counts
tables/frechet_gini.csv:
  part: frechet
  keys: [component, delta]
examples/frechet.csv:
  part: frechet
  printed: frechet_examples
  <<: *example

tables/stress_strength_truth.csv:
  part: strength
  printed: stress_strength_truth
  keys: [table]
tables/stress_strength_simulation.csv:
  part: strength
  printed: stress_strength_simulation
  keys: [table, delta, k, n, m, scheme, estimator, prior, q, measure]
  errors: {value: mc_se}
  derived: *counts
tables/jute_chains.csv:
  part: strength
  keys: [quantity]
  derived: [replications, effective_size, r_hat, acceptance]
examples/strength.csv:
  part: strength
  printed: strength_examples
  <<: *example

tables/calibration.csv:
  part: calibration
  keys: [group, life, design, case, method]
  errors:
    coverage: coverage_mc_se
    size: size_mc_se
    power: power_mc_se
    width: width_mc_se
    every_component_size: every_component_size_mc_se
  derived: [replications, failed, verdict]

comparison.csv:
  keys: [paper, table, cell]
  errors: {rebuilt: mc_se}
  derived: [replications, tolerance, verdict, erratum]

studies/{study}/result.csv:
  keys: [quantity]
  errors: {value: mc_se}
  derived: [replications]
  verdicts: [value]
