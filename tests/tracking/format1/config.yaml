# The folder beside this file is what version 0.1.0 (commit 59a145e) accepted for this config.
results_dir: results/old
reference_dir: results/old-reference
parts: []
studies:
  pumps:
    question: index
    samples: [{file: src/lifecap/files/examples/pumps.csv, family: weibull}]
    limit: 500
    target_yield: 0.85
    unit: hours
  jute:
    question: stress-strength
    samples:
      - {file: src/lifecap/files/examples/jute_10mm.csv, family: inverse_weibull, group_size: 3}
      - {file: src/lifecap/files/examples/jute_20mm.csv, family: inverse_weibull, group_size: 3}
