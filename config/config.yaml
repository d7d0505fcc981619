# Every design, seed and count of the workflow. README.md in this folder explains the keys.
seed: 20240816
title: ""
results_dir: results
reference_dir: results/reference
parts: [gied, frechet, strength, calibration]
studies: {}

data:
  guinea_pigs: {file: resources/data/guinea_pigs.csv}
  guinea_pigs_sample: {file: src/lifecap/files/examples/guinea_pigs.csv}
  carbon_fibres: {file: resources/data/carbon_fibres.csv}
  carbon_fibres_sample: {file: src/lifecap/files/examples/carbon_fibres.csv}
  appliances: {file: resources/data/appliances.csv}
  appliances_sample: {file: src/lifecap/files/examples/appliances.csv}
  devices: {file: resources/data/devices.csv, divide_by: 100}
  devices_sample: {file: src/lifecap/files/examples/devices.csv}
  jute_10mm: {file: resources/data/jute_10mm.csv}
  jute_10mm_sample: {file: src/lifecap/files/examples/jute_10mm.csv}
  jute_20mm: {file: resources/data/jute_20mm.csv}
  jute_20mm_sample: {file: src/lifecap/files/examples/jute_20mm.csv}

comparison:
  false_alarm: 0.05
  printed_replications:
    gied_coverage: 100000
    gied_risk: 10000
    gied_power: 10000
    stress_strength_simulation: 1000
    strength_examples: 100000

# Yi and Wijekularathna
gied:
  alpha: 0.05
  indices:
    - {from: -9, to: -6, step: 1}
    - {from: -5, to: -0.5, step: 0.5}
    - {from: 0, to: 1, step: 0.05}
  examples:
    - name: "7.1"
      data: guinea_pigs
      sample: guinea_pigs_sample
      tables: {data: 2, gini: 3, sample: 4}
      group_size: 2
      lambdas: {from: 55.15, to: 55.89, step: 0.01}
      limit: 20
      prior: [2, 3]
      target: 0.65
      as_published: {target: 0.8}
    - name: "7.2"
      data: carbon_fibres
      sample: carbon_fibres_sample
      tables: {data: 5, gini: 6, sample: 7}
      group_size: 3
      lambdas: {from: 10.55, to: 11.29, step: 0.01}
      limit: 2.8
      prior: [50, 2]
      target: 0.9
      as_published: {failures: 18, ml_index: 0.48648, bayes_statistic: 26.71241}
  # Table 8, as [number, scheme].
  schemes:
    - [1, "3,0*3,2"]
    - [2, "1*5"]
    - [3, "2,1*3,0"]
    - [4, "0*10"]
    - [5, "7,3,0*3"]
    - [6, "4,0*2,2,4"]
    - [7, "0,1,2,3,4"]
    - [8, "3,0*8,2"]
    - [9, "(1,0)*5"]
    - [10, "5,0*9"]
    - [11, "0*15"]
    - [12, "3,0*3,12"]
    - [13, "0*2,15,0*2"]
    - [14, "3*5"]
    - [15, "0*9,10"]
    - [16, "1*10"]
    - [17, "1*4,0*4,3*2"]
    - [18, "0*10,1*5"]
    - [19, "1*3,0*10,1*2"]
    - [20, "3,0*13,2"]
    - [21, "0*20"]
    - [22, "20,0*9"]
    - [23, "5*3,0*6,5"]
    - [24, "0*4,10*2,0*4"]
    - [25, "5*2,0*18"]
    - [26, "10,0*19"]
    - [27, "(0,1)*10"]
    - [28, "2*2,0*22,1"]
    - [29, "1,0*22,2*2"]
    - [30, "0*10,1*5,0*10"]
    - [31, "0*30"]
    - [32, "35,0*14"]
    - [33, "0*14,35"]
    - [34, "0*7,35,0*7"]
    - [35, "(2,0,0)*10"]
    - [36, "1*20,0*10"]
    - [37, "20,0*29"]
    - [38, "10,0*39"]
    - [39, "0*39,10"]
    - [40, "0*15,1*10,0*15"]
    - [41, "0*50"]
  coverage:
    replications: 100000
    chunk: 100000
    batch: 100
    tables:
      - {table: 9, group_size: 3, lambda: 4.9, limit: 2.5, prior: [3.3, 2.88], index: 0.8}
      - {table: 10, group_size: 5, lambda: 4.9, limit: 2.5, prior: [3.3, 2.88], index: 0.8}
      - {table: 11, group_size: 3, lambda: 2, limit: 1.4, prior: [0.5, 0.7], index: 0.9}
      - {table: 12, group_size: 5, lambda: 2, limit: 1.4, prior: [0.5, 0.7], index: 0.9}
  risk:
    replications: 10000
    chunk: 10000
    tables:
      - {table: 13, group_size: 3, lambda: 1, limit: 1.7, prior: [0.8, 0.5], target: 0.5, betas: {from: 1, to: 1.8, step: 0.1}}
      - {table: 14, group_size: 5, lambda: 1, limit: 1.7, prior: [0.8, 0.5], target: 0.5, betas: {from: 1, to: 1.8, step: 0.1}}
      - {table: 15, group_size: 3, lambda: 0.5, limit: 0.8, prior: [2, 2], target: 0.2, betas: {from: 2, to: 2.8, step: 0.1}}
      - {table: 16, group_size: 5, lambda: 0.5, limit: 0.8, prior: [2, 2], target: 0.2, betas: {from: 2, to: 2.8, step: 0.1}}
  power:
    replications: 10000
    chunk: 10000
    tables:
      - {table: 17, group_size: 3, lambda: 6, limit: 1.5, target: 0.3, indices: {from: 0, to: 0.9, step: 0.1}}
      - {table: 18, group_size: 5, lambda: 6, limit: 1.5, target: 0.3, indices: {from: 0, to: 0.9, step: 0.1}}
      - {table: 19, group_size: 3, lambda: 2.75, limit: 1.25, target: 0.3, indices: {from: 0, to: 0.9, step: 0.1}}
      - {table: 20, group_size: 5, lambda: 2.75, limit: 1.25, target: 0.3, indices: {from: 0, to: 0.9, step: 0.1}}

# Wu and Yeh
frechet:
  targets:
    indices: {from: 0.625, to: 1, step: 0.025}
    components: [2, 3, 4, 5, 6, 7]
  # The limit is on the transformed scale.
  test: {delta: 1, end: 0.5, limit: 0.05, target: 0.8}
  power:
    tables:
      - {table: A1, d: 2, alpha: 0.01}
      - {table: A2, d: 2, alpha: 0.05}
      - {table: A3, d: 2, alpha: 0.1}
      - {table: A4, d: 3, alpha: 0.01}
      - {table: A5, d: 3, alpha: 0.05}
      - {table: A6, d: 3, alpha: 0.1}
      - {table: A7, d: 4, alpha: 0.01}
      - {table: A8, d: 4, alpha: 0.05}
      - {table: A9, d: 4, alpha: 0.1}
    inspections: [2, 4, 6]
    units: [25, 50, 75, 100]
    removals: [0.05, 0.075, 0.1]
    indices: {from: 0.8, to: 0.975, step: 0.025}
  check:
    replications: 10000
    chunk: 10000
    indices: [0.8, 0.85, 0.9, 0.95]
    designs:
      - {d: 2, alpha: 0.05, m: 4, n: 25, p: 0.05}
      - {d: 2, alpha: 0.01, m: 2, n: 100, p: 0.1}
      - {d: 3, alpha: 0.05, m: 6, n: 50, p: 0.075}
      - {d: 3, alpha: 0.1, m: 2, n: 25, p: 0.05}
      - {d: 4, alpha: 0.01, m: 4, n: 75, p: 0.1}
      - {d: 4, alpha: 0.1, m: 6, n: 100, p: 0.05}
  figures:
    deltas: [2, 4, 6]
    thetas: [1, 3, 5]
    base: {d: 1, alpha: 0.05, m: 4, n: 25, p: 0.05}
    # Figures 3 to 7 each vary one setting of the base design.
    vary:
      p: [0.05, 0.075, 0.1]
      n: [25, 50, 75, 100]
      m: [2, 4, 6, 8]
      alpha: [0.01, 0.05, 0.1]
      d: [2, 3, 4, 5]
  example:
    deltas: {from: 0.01, to: 2, step: 0.01}
    limit: 0.05
    target: 0.9
    alpha: 0.05
    removal: 0.05
    components:
      - data: appliances
        sample: appliances_sample
        as_published: {limit_decimals: 4}
      - data: devices
        sample: devices_sample
        as_published: {limit: 0.1, limit_decimals: 4, replace: [0.46, 0.45]}

# Krishna, Dube and Garg
strength:
  level: 0.95
  losses: [1, -1, -2]
  hazard_shapes: [0.5, 1, 2, 3]
  example:
    strength: {data: jute_10mm, sample: jute_10mm_sample, as_published: {lambda: 491.6463}}
    stress: {data: jute_20mm, sample: jute_20mm_sample, as_published: {lambda: 228.5011}}
    group_size: 3
    draws: 100000
    burn_in: 2000
    thinning: 10
    chain_starts: [1, 0.5, 1.5, 2]
    importance: {draws: 32768, repeats: 16}
  simulation:
    replications: 1000
    chunk: 1000
    # importance, or gibbs for the paper's own sampler
    sampler: importance
    importance: {draws: 1024}
    gibbs: {draws: 10000, burn_in: 2000}
    group_sizes: [3, 5]
    settings:
      - tables: {ab: 3, mse: 4, al: 5, cp: 5}
        strength: {shape: 3, lambda: 1}
        stress: {shape: 2, lambda: 2}
        strength_prior: {shape: [6, 2], lambda: [2, 2]}
        stress_prior: {shape: [4, 2], lambda: [4, 2]}
      - tables: {ab: 6, mse: 7, al: 8, cp: 8}
        strength: {shape: 2, lambda: 2}
        stress: {shape: 3, lambda: 1}
        strength_prior: {shape: [4, 2], lambda: [4, 2]}
        stress_prior: {shape: [6, 2], lambda: [2, 2]}
    schemes:
      - "18,0*11"
      - "2*4,0*3,2*5"
      - "0*11,18"
      - "15,0*14"
      - "1*15"
      - "0*14,15"
      - "6,0*23"
      - "1*3,0*18,1*3"
      - "0*23,6"
      - "30,0*19"
      - "2*8,0*5,2*7"
      - "0*19,30"
      - "25,0*24"
      - "1*25"
      - "0*24,25"
      - "10,0*39"
      - "1*5,0*30,1*5"
      - "0*39,10"
    # The printed scheme does not fit its n and m. The one that is run is a guess.
    printed_as: {"2*4,0*3,2*5": "2*4,0*3,3*6"}
