# workflow/tables.yaml explains these keys.
tables/calibration.csv:
  keys: [group, life, design, case, method]
  streams: [life, design]
  errors:
    coverage: coverage_mc_se
    lower_coverage: lower_coverage_mc_se
    upper_coverage: upper_coverage_mc_se
    size: size_mc_se
    power: power_mc_se
    width: width_mc_se
    price: price_mc_se
    every_component_size: every_component_size_mc_se
    test_size: test_size_mc_se
    test_power: test_power_mc_se
    shape_test_size: shape_test_size_mc_se
    shape_test_power: shape_test_power_mc_se
    scale_test_size: scale_test_size_mc_se
    scale_test_power: scale_test_power_mc_se
  derived: [replications, failed, verdict]
