# A whole paper: snakemake pdf --cores 2 --configfile config/example/study.yaml
parts: []
results_dir: results/example
reference_dir: results/example-reference

simulations:
  lindley:
    title: The index $C_L$ of the power Lindley family under adaptive censoring
    math: true
    labels: &labels {power_lindley: power Lindley, alpha: $\alpha$, beta: $\beta$}
    question: index
    life: {family: config/example/power_lindley.py, parameters: {alpha: 1.5, beta: 1}}
    prior: {alpha: [3, 2], beta: [2, 2]}
    limit: 0.3
    target_yield: 0.8
    replications: 1000
    methods: [ml, mps, bayes, default]
    designs:
      10 of 20, early: {scheme: "10,0*9", stop: adaptive, end: 0.5, curve: Early removals}
      20 of 40, early: {scheme: "20,0*19", stop: adaptive, end: 0.5, curve: Early removals}
      30 of 60, early: {scheme: "30,0*29", stop: adaptive, end: 0.5, curve: Early removals}
      10 of 20, even: {scheme: "1*10", stop: adaptive, end: 0.5, curve: Even removals}
      20 of 40, even: {scheme: "1*20", stop: adaptive, end: 0.5, curve: Even removals}
      30 of 60, even: {scheme: "1*30", stop: adaptive, end: 0.5, curve: Even removals}

studies:
  fits:
    title: Which family fits the carbon fibres?
    math: true
    labels: *labels
    question: fit
    samples:
      - file: src/lifecap/files/examples/carbon_fibres.csv
        group_size: 3
        family: [config/example/power_lindley.py, weibull, gamma, lognormal]
    unit: GPa
  fibres:
    title: The carbon fibres' index $C_L$ at 1.5 GPa
    math: true
    labels: *labels
    question: index
    samples:
      - file: src/lifecap/files/examples/carbon_fibres.csv
        group_size: 3
        family: config/example/power_lindley.py
        prior: {alpha: [3, 1], beta: [1, 10]}
    methods: [default, ml, mps, bootstrap, hpd, lindley]
    draws: 8192
    limit: 1.5
    target_yield: 0.8
    unit: GPa
