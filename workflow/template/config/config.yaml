# The whole paper. lifecap's manual explains the keys, under "Config" and "Simulations".
title: Lifetime performance of the power Lindley family
seed: 1
# None of the papers that lifecap itself rebuilds.
parts: []

simulations:
  estimators:
    title: The index $C_L$ of the power Lindley family under progressive censoring
    math: true
    labels: &labels {power_lindley: power Lindley, alpha: $\alpha$, beta: $\beta$}
    question: index
    life: {family: power_lindley.py, parameters: {alpha: 1.5, beta: 1}}
    prior: &prior {alpha: [3, 2], beta: [2, 2]}
    limit: 0.3
    target_yield: 0.8
    replications: 1000
    methods: [ml, mps, bayes, default]
    designs:
      10 of 20, early: {scheme: "10,0*9", curve: Early removals}
      20 of 40, early: {scheme: "20,0*19", curve: Early removals}
      30 of 60, early: {scheme: "30,0*29", curve: Early removals}
      10 of 20, even: {scheme: "1*10", curve: Even removals}
      20 of 40, even: {scheme: "1*20", curve: Even removals}
      30 of 60, even: {scheme: "1*30", curve: Even removals}

studies:
  fits:
    title: Which family fits the example?
    math: true
    labels: *labels
    question: fit
    samples:
      - file: data/lives.csv
        family: [power_lindley.py, weibull, gamma, lognormal]
  example:
    title: The example's index $C_L$
    math: true
    labels: *labels
    question: index
    samples:
      - {file: data/lives.csv, family: power_lindley.py, prior: *prior}
    methods: [ml, mps, bayes, default]
    draws: 8192
    limit: 0.3
    target_yield: 0.8
