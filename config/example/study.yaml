# A paper's simulation study: snakemake pdf --cores 2 --configfile config/example/study.yaml
parts: []
results_dir: results/example
reference_dir: results/example-reference
simulations:
  lindley:
    title: The power Lindley index under adaptive progressive censoring
    question: index
    life: {family: config/example/power_lindley.py, parameters: {alpha: 1.5, beta: 1}}
    prior: {alpha: [3, 2], beta: [2, 2]}
    limit: 0.3
    target_yield: 0.8
    replications: 1000
    methods: [ml, bayes, default]
    designs:
      "10 of 20, early, T = 0.5": {scheme: "10,0*9", stop: adaptive, end: 0.5}
      "10 of 20, even, T = 0.5": {scheme: "1*10", stop: adaptive, end: 0.5}
      "10 of 20, even, T = 1.5": {scheme: "1*10", stop: adaptive, end: 1.5}
      "10 of 20, late": {scheme: "0*9,10", stop: adaptive, end: 1.5}
      "20 of 40, early, T = 0.5": {scheme: "20,0*19", stop: adaptive, end: 0.5}
      "20 of 40, even, T = 0.5": {scheme: "1*20", stop: adaptive, end: 0.5}
      "20 of 40, even, T = 1.5": {scheme: "1*20", stop: adaptive, end: 1.5}
      "20 of 40, late": {scheme: "0*19,20", stop: adaptive, end: 1.5}
      "30 of 60, early, T = 0.5": {scheme: "30,0*29", stop: adaptive, end: 0.5}
      "30 of 60, even, T = 0.5": {scheme: "1*30", stop: adaptive, end: 0.5}
      "30 of 60, even, T = 1.5": {scheme: "1*30", stop: adaptive, end: 1.5}
      "30 of 60, late": {scheme: "0*29,30", stop: adaptive, end: 1.5}
