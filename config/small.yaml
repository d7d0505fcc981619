# The same rules on a few cells, for tests: snakemake --cores 2 --configfile config/small.yaml
results_dir: results/small
reference_dir: results/small-reference

studies:
  pumps:
    question: index
    samples: [{file: src/lifecap/files/examples/pumps.csv, family: weibull}]
    limit: 500
    target_yield: 0.85
    unit: hours

gied:
  schemes: [[1, "3,0*3,2"], [16, "1*10"], [36, "1*20,0*10"]]
  coverage:
    replications: 4000
    chunk: 2000
    tables:
      - {table: 9, group_size: 3, lambda: 4.9, limit: 2.5, prior: [3.3, 2.88], index: 0.8}
  risk:
    replications: 2000
    tables:
      - {table: 13, group_size: 3, lambda: 1, limit: 1.7, prior: [0.8, 0.5], target: 0.5, betas: [1, 1.4]}
  power:
    replications: 2000
    tables:
      - {table: 17, group_size: 3, lambda: 6, limit: 1.5, target: 0.3, indices: [0.1, 0.3, 0.5, 0.7]}

frechet:
  power:
    tables: [{table: A2, d: 2, alpha: 0.05}]
  check:
    replications: 1000
    designs: [{d: 2, alpha: 0.05, m: 4, n: 25, p: 0.05}]

strength:
  example:
    draws: 4000
    burn_in: 500
    importance: {draws: 4096, repeats: 8}
  simulation:
    replications: 100
    group_sizes: [3]
    schemes: ["18,0*11", "2*4,0*3,2*5"]

calibration:
  replications: 100
  grid:
    - {name: example_7_1, question: index, lives: [guinea_pigs], designs: [guinea_pigs], limits: [20], example: true}
    - {name: layouts, question: index, lives: [weibull], designs: [late_5, stopped_15, inspected_25], yields: [0.9]}
    - {name: overall, question: components, lives: [[weibull, exponential]], designs: [early_10], yields: [0.95]}
    - {name: reliability, question: strength, lives: [[weibull, weak_lognormal]], designs: [early_12]}
    - {name: unnamed, topic: No family named, question: index, methods: [default, unnamed], lives: [wear], designs: [hybrid], yields: [0.9], target: other}
  wide_grid:
    - {name: progressive, question: index, lives: [lognormal], designs: [complete_5], yields: [0.9]}
