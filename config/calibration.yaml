# The calibration study. A key in config.yaml overrides the same key here.
calibration:
  replications: 2000
  chunk: 2000
  draws: 512
  level: 0.95
  power_ratio: 3
  targets: {progressive: [0.94, 0.965], other: [0.935, 1], outside: [0.9, 1], fewest_failures: 5, standard_errors: 2}
  lives:
    exponential: {family: exponential, parameters: {rate: 0.01}}
    rayleigh: {family: rayleigh, parameters: {sigma: 100}}
    weibull: {family: weibull, parameters: {shape: 2, scale: 100}}
    lognormal: {family: lognormal, parameters: {mu: 4, sigma: 0.7}}
    loglogistic: {family: loglogistic, parameters: {shape: 3, scale: 100}}
    inverse_weibull: {family: inverse_weibull, parameters: {shape: 2, lambda: 2}}
    gied: {family: gied, parameters: {shape: 2, lambda: 50}}
    exponentiated_frechet: {family: exponentiated_frechet, parameters: {theta: 5, delta: 0.8}}
    burr12: {family: burr12, parameters: {c: 2, k: 3}}
    heavy_burr12: {family: burr12, parameters: {c: 2, k: 0.7}}
    heavy_frechet: {family: exponentiated_frechet, parameters: {theta: 1, delta: 2}}
    weak_weibull: {family: weibull, parameters: {shape: 3, scale: 40}}
    weak_lognormal: {family: lognormal, parameters: {mu: 3, sigma: 0.4}}
    weak_inverse_weibull: {family: inverse_weibull, parameters: {shape: 3, lambda: 1}}
    # The fits of the papers' examples.
    guinea_pigs: {family: gied, parameters: {shape: 0.3236, lambda: 55.48}}
    carbon_fibres: {family: gied, parameters: {shape: 17.22, lambda: 10.94}}
    appliances: {family: exponentiated_frechet, parameters: {theta: 7.377, delta: 0.6}}
    devices: {family: exponentiated_frechet, parameters: {theta: 5.062, delta: 0.87}}
    jute_10mm: {family: inverse_weibull, parameters: {shape: 0.9197, lambda: 163.9}}
    jute_20mm: {family: inverse_weibull, parameters: {shape: 0.9197, lambda: 118.8}}
  designs:
    complete_5: {scheme: "0*5"}
    late_5: {scheme: "0*4,15"}
    early_10: {scheme: "10,0*9", group_size: 3}
    late_12: {scheme: "0*11,18", group_size: 5}
    early_12: {scheme: "18,0*11", group_size: 3}
    even_20: {scheme: "1*20", group_size: 2}
    complete_30: {scheme: "0*30"}
    late_50: {scheme: "0*49,25"}
    stopped_5: {units: 50, failing: 0.1}
    stopped_15: {units: 30, failing: 0.5}
    stopped_40: {units: 50, failing: 0.8}
    inspected_6: {units: 30, failing: 0.22, inspections: 4, removal: 0.05}
    inspected_25: {units: 50, failing: 0.6, inspections: 6, removal: 0.05}
    inspected_twice: {units: 40, failing: 0.5, inspections: 2}
    guinea_pigs: {scheme: "3,0,1,1,0*4,1,2,3*3,2*2", group_size: 2}
    carbon_fibres: {scheme: "0*17,1*3", group_size: 3}
    appliances: {units: 36, end: 2, inspections: 8, removal: 0.05}
    devices: {units: 50, end: 2, inspections: 8, removal: 0.05}
    jute: {scheme: "1,0*2,1,0*2,1", group_size: 3}
  # Each group crosses its lives with its designs.
  grid:
    - {name: example_7_1, question: index, lives: [guinea_pigs], designs: [guinea_pigs], limits: [20], example: true}
    - {name: example_7_2, question: index, lives: [carbon_fibres], designs: [carbon_fibres], limits: [2.8, 1.8], example: true}
    - {name: two_components, question: components, lives: [[appliances, devices]], designs: [[appliances, devices]], limits: [0.05, 0.05], example: true}
    - {name: jute, question: strength, lives: [[jute_10mm, jute_20mm]], designs: [jute], example: true}
    - name: few_failures
      question: index
      lives: &families [exponential, rayleigh, weibull, lognormal, loglogistic, inverse_weibull, gied, exponentiated_frechet, burr12]
      designs: [late_5, early_10]
      yields: &yields [0.7, 0.9, 0.99, 0.999]
    - {name: many_failures, question: index, lives: *families, designs: [even_20, late_50], yields: *yields}
    - {name: heavy_tails, question: index, lives: [heavy_burr12, heavy_frechet], designs: [complete_5, even_20], yields: *yields}
    - {name: time_censored, question: index, lives: *families, designs: [stopped_5, stopped_15], yields: *yields}
    - {name: inspected, question: index, lives: *families, designs: [inspected_6, inspected_25], yields: *yields}
    - name: overall
      question: components
      lives: &products [[weibull, weibull], [gied, lognormal, exponential]]
      designs: [early_10, stopped_15, inspected_25]
      yields: [0.95]
    - name: reliability
      question: strength
      lives: [[weak_inverse_weibull, inverse_weibull], [weibull, weak_lognormal]]
      designs: [late_5, early_12, stopped_15, inspected_25]
    - {name: reliability_gied, question: strength, lives: [[gied, weak_weibull]], designs: [[early_12, stopped_15]]}
  wide_grid:
    - {name: progressive, question: index, lives: *families, designs: [complete_5, late_12, early_12, complete_30], yields: &more_yields [0.7, 0.8, 0.9, 0.95, 0.99, 0.999]}
    - {name: other, question: index, lives: *families, designs: [stopped_40, inspected_twice], yields: *more_yields}
    - name: heavy_tails
      question: index
      lives: [heavy_burr12, heavy_frechet, guinea_pigs, carbon_fibres]
      designs: [late_5, early_10, complete_30, late_50, stopped_5, stopped_15, inspected_6, inspected_25]
      yields: *more_yields
    - {name: overall, question: components, lives: *products, designs: [late_5, even_20, stopped_5, inspected_6], yields: [0.99]}
    - name: reliability
      question: strength
      lives: [[weak_inverse_weibull, inverse_weibull], [weibull, weak_lognormal], [gied, weak_weibull]]
      designs: [complete_5, late_12, complete_30, late_50, stopped_5, stopped_40, inspected_6]
