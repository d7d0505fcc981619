# Your own studies, without the papers: snakemake --cores 2 --configfile config/studies.yaml
results_dir: results/mine
reference_dir: results/mine-reference
parts: []

studies:
  pumps:
    title: Pumps after 500 hours
    question: index
    samples: [{file: src/lifecap/files/examples/pumps.csv, family: weibull}]
    limit: 500
    target_yield: 0.85
    unit: hours
  pump-families:
    question: fit
    samples: [{file: src/lifecap/files/examples/pumps.csv}]
  product:
    question: components
    samples:
      - {file: src/lifecap/files/examples/appliances.csv, family: weibull}
      - {file: src/lifecap/files/examples/devices.csv, family: weibull}
    limit: [0.2, 0.15]
    target_yield: 0.2
  jute:
    question: stress-strength
    samples:
      - {file: src/lifecap/files/examples/jute_10mm.csv, family: inverse_weibull, group_size: 3}
      - {file: src/lifecap/files/examples/jute_20mm.csv, family: inverse_weibull, group_size: 3}
