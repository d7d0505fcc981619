# workflow/tables.yaml explains these keys.
tables/calibration.csv:
  keys: [group, life, design, case, method]
  errors:
    coverage: coverage_mc_se
    size: size_mc_se
    power: power_mc_se
    width: width_mc_se
    every_component_size: every_component_size_mc_se
  derived: [replications, failed, verdict]
