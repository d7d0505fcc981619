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
    half_weibull: {family: weibull, parameters: {shape: 2, scale: 50}}
    weak_lognormal: {family: lognormal, parameters: {mu: 3, sigma: 0.4}}
    weak_inverse_weibull: {family: inverse_weibull, parameters: {shape: 3, lambda: 1}}
    gamma: {family: gamma, parameters: {shape: 3, rate: 0.03}}
    generalized_exponential: {family: generalized_exponential, parameters: {shape: 3, rate: 0.02}}
    gompertz: {family: gompertz, parameters: {eta: 0.1, rate: 0.02}}
    chen: {family: chen, parameters: {lambda: 0.02, beta: 0.3}}
    lomax: {family: lomax, parameters: {alpha: 2, scale: 200}}
    wear: {family: weibull, parameters: {shape: 1.5, scale: 100}}
    chance: {family: weibull, parameters: {shape: 1, scale: 250}}
    # Of these, 6% last a tenth as long as the rest.
    with_weak_units: {family: weibull, parameters: {shape: 3, scale: 100}, weak: {share: 0.06, factor: 0.1}}
    # Truths outside every family. The last has 5% defective units, which all fail early.
    threshold: {family: weibull, parameters: {shape: 1.5, scale: 60}, onset: 50}
    normal: {normal: {mean: 100, sd: 25}, analysed_as: weibull}
    bathtub: {family: weibull, parameters: {shape: 4, scale: 100}, other_cause: {family: weibull, parameters: {shape: 0.5, scale: 20000}}}
    defective: {family: weibull, parameters: {shape: 2, scale: 1000}, weak: {share: 0.05, factor: 0.003}}
    infant: {family: weibull, parameters: {shape: 0.6, scale: 100}}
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
    late_2: {scheme: "0,18"}
    late_3: {scheme: "0*2,17"}
    complete_4: {scheme: "0*4"}
    late_14: {scheme: "0*13,26"}
    complete_60: {scheme: "0*60"}
    complete_150: {scheme: "0*150"}
    stopped_3: {units: 30, failing: 0.1}
    stopped_10: {units: 40, failing: 0.25}
    stopped_150: {units: 500, failing: 0.3}
    inspected_150: {units: 250, failing: 0.6, inspections: 8}
    hybrid: {scheme: "0*9,10", stop: earlier, failing: 0.45}
    progressive_hybrid: {scheme: "1*12", group_size: 2, stop: earlier, failing: 0.35}
    generalized: {scheme: "1*12", stop: earlier, failing: 0.3, fewest_failures: 5}
    later: {scheme: "2*4,0*3,10", stop: later, failing: 0.35}
    adaptive: {scheme: "2*10", stop: adaptive, failing: 0.2}
    entered_10: {units: 40, failing: 0.3, entry: 0.6}
    entered_30: {units: 50, failing: 0.7, entry: 0.5}
    partly_entered: {units: 150, failing: 0.4, entry: 0.6, from_new: 0.5}
    # Units in the field, of staggered ages. Of the oldest, 8% have failed.
    field: {units: 3000, failing: 0.08, cohorts: 48}
    large_field: {units: 20000, failing: 0.08, cohorts: 48}
    fleet: {units: 3000, failing: 0.03, cohorts: 12}
    young_fleet: {units: 2000, failing: 0.006, cohorts: 6}
    run_to_100: {units: 70, end: 100}
    field_to_100: {units: 2000, end: 100, cohorts: 48}
    # Levels of an accelerated test with ten failures in all, and small lots.
    mild: {units: 20, failing: 0.1}
    medium: {units: 10, failing: 0.3}
    harsh: {units: 8, failing: 0.65}
    mild_inspected: {units: 20, failing: 0.1, inspections: 4}
    harsh_inspected: {units: 8, failing: 0.65, inspections: 4}
    medium_inspected: {units: 10, failing: 0.3, inspections: 4}
    # The papers' examples.
    guinea_pigs: {scheme: "3,0,1,1,0*4,1,2,3*3,2*2", group_size: 2}
    carbon_fibres: {scheme: "0*17,1*3", group_size: 3}
    appliances: {units: 36, end: 2, inspections: 8, removal: 0.05}
    devices: {units: 50, end: 2, inspections: 8, removal: 0.05}
    jute: {scheme: "1,0*2,1,0*2,1", group_size: 3}
  # Each group crosses its lives with its designs, and runs its share of the replications.
  grid:
    - {name: example_7_1, question: index, lives: [guinea_pigs], designs: [guinea_pigs], limits: [20], example: true}
    - {name: example_7_2, question: index, lives: [carbon_fibres], designs: [carbon_fibres], limits: [2.8, 1.8], example: true}
    - {name: two_components, question: components, lives: [[appliances, devices]], designs: [[appliances, devices]], limits: [0.05, 0.05], example: true}
    - {name: jute, question: strength, lives: [[jute_10mm, jute_20mm]], designs: [jute], example: true}
    - name: layouts
      question: index
      lives: &families [exponential, rayleigh, weibull, lognormal, loglogistic, inverse_weibull, gied, exponentiated_frechet, burr12]
      designs: [late_5, stopped_5, inspected_6]
      yields: &yields [0.7, 0.9, 0.99, 0.999]
      share: 0.5
    - {name: heavy_tails, question: index, lives: [heavy_burr12], designs: [complete_5, even_20], yields: *yields, share: 0.5}
    - {name: overall, question: components, lives: [[gied, lognormal, exponential]], designs: [early_10, stopped_15], yields: [0.95], share: 0.5}
    - {name: reliability, question: strength, lives: [[weibull, weak_lognormal]], designs: [late_5, stopped_15, inspected_25], share: 0.5}
    # With no family named. Unless a group is called early, its limits lie among the failures.
    - &unnamed
      name: unnamed
      topic: No family named
      question: index
      methods: [default, unnamed]
      lives: [wear]
      designs: [late_5, late_14, stopped_15, inspected_25]
      yields: [0.8, 0.9, 0.97]
      target: other
      share: 0.5
    - &bent {name: bent, topic: No family named, question: index, methods: [unnamed], lives: &bent_lives [threshold, normal, bathtub, with_weak_units], designs: [complete_60, partly_entered], yields: [0.7, 0.9], target: other, share: 0.5}
    - &field {name: field, topic: "None named, field data", question: index, methods: [unnamed], lives: [threshold, normal, bathtub], designs: [field], yields: [0.998, 0.98, 0.93], target: other, share: 0.25, draws: 256}
    - &plateau {name: defective, topic: "None named, field data", question: index, methods: [unnamed], lives: [defective], designs: [run_to_100, field_to_100], limits: [5, 10, 60], target: other, share: 0.25, draws: 256}
    - &early {name: early, topic: "None named, early limits", question: index, methods: [unnamed], lives: [threshold, normal, infant], designs: [complete_60], yields: &first [0.995, 0.983], target: other, share: 0.25}
    - &falling {name: early_bathtub, topic: "None named, early limits", question: index, methods: [unnamed], lives: [bathtub], designs: [complete_60], yields: *first, target: none, share: 0.25}
    - &unnamed_life {name: unnamed_life, topic: No family named, question: life, methods: [default, unnamed], lives: [wear], designs: [complete_30], percent: [1, 10], target: other, share: 0.25, draws: 256}
    - &unnamed_overall {name: unnamed_overall, topic: No family named, question: components, methods: [unnamed], lives: [[wear, lognormal]], designs: [late_14], yields: [0.95], target: other, share: 0.25}
    - &plausible {name: plausible, topic: Plausible families, question: life, methods: [plausible], lives: [wear, gompertz], designs: [late_14], percent: 10, mean: true, target: other, share: 0.125, draws: 256}
    - &plausible_reliability {name: plausible_reliability, topic: Plausible families, question: strength, methods: [plausible], lives: [[weibull, weak_lognormal]], designs: [late_14], target: other, share: 0.0625, draws: 256}
    - &outside {name: outside, topic: "Plausible, other truths", question: index, methods: [plausible], lives: [threshold, bathtub], designs: [complete_60], yields: [0.9, 0.97], target: none, share: 0.125, draws: 256}
    - &new
      name: more_families
      topic: Five more families
      question: index
      methods: &wald [default, ml-log]
      lives: [gamma, generalized_exponential, gompertz, chen, lomax]
      designs: [early_10]
      yields: [0.7, 0.9, 0.99]
      target: other
      share: 0.5
    - &hybrid {name: hybrid, topic: Hybrid schemes, question: index, methods: *wald, lives: [weibull], designs: [hybrid, progressive_hybrid, generalized, later, adaptive], yields: [0.9, 0.99], target: other, share: 0.5}
    - &few {name: very_few, topic: Under five failures, question: index, methods: *wald, lives: [weibull], designs: [late_2, late_3, complete_4], yields: [0.9, 0.99], target: other, share: 0.5}
    - &ten
      name: ten_components
      topic: Systems
      question: components
      methods: *wald
      lives: [[weibull, weibull, weibull, weibull, weibull, weibull, weibull, weibull, weibull, weibull]]
      designs: [early_10]
      yields: [0.99]
      target: other
      share: 0.25
      draws: 256
    - &system {name: two_of_four, topic: Systems, question: strength, methods: *wald, lives: [[weibull, weak_weibull]], designs: [early_10], needed: 2, of: 4, target: other, share: 0.25}
    - &life {name: life, topic: Other questions, question: life, lives: [weibull], designs: &small [late_5, stopped_5, inspected_6], percent: 10, mean: true, target: other, share: 0.5}
    - &parameters {name: parameters, topic: Other questions, question: parameters, lives: [weibull], designs: *small, target: other, share: 0.5}
    - &quantile {name: quantile_index, topic: Other questions, question: quantile_index, lives: [weibull], designs: [late_5, even_20], yields: [0.9], target: other, share: 0.5}
    - &modes {name: modes, topic: Other questions, question: modes, lives: [[wear, chance]], designs: [stopped_15], target: other, share: 0.125, draws: 256}
    - &entry {name: late_entry, topic: Other questions, question: life, lives: [weibull], designs: [entered_10], target: other, share: 0.5}
    - &accelerated
      name: accelerated
      topic: Accelerated tests
      question: accelerated
      methods: [default, ml-log]
      lives: [weibull]
      designs: [[mild, medium, harsh], [late_3, late_3, complete_4]]
      accelerate: "temperature:arrhenius:40"
      levels: [70, 90, 120]
      slopes: 0.7
      scaled_designs: true
      target: other
      share: 0.5
    - &lots {name: lots, topic: Lots, question: lots, methods: [default, ml-log], lives: [weibull], designs: [[late_5, late_5], [stopped_5, stopped_5], [late_3, late_3, late_3]], target: other, share: 0.5, draws: 256}
    - &forecast {name: forecast, topic: Forecasts, question: forecast, methods: [default, plug-in], lives: [weibull], designs: [stopped_5, fleet], horizon: [5, 40], target: other, share: 0.25, draws: 256}
    - &remaining {name: remaining, topic: Remaining life, question: index, methods: [default, unnamed, ml-log], lives: [weibull], designs: [stopped_15], age: 30, yields: [0.8, 0.9], target: other, share: 0.25, draws: 256}
  wide_grid:
    - {name: progressive, question: index, lives: *families, designs: [complete_5, early_10, late_12, even_20, late_50], yields: *yields, share: 0.5}
    - {name: other, question: index, lives: *families, designs: [stopped_15, stopped_40, inspected_25, inspected_twice], yields: *yields, share: 0.5}
    - name: heavy_tails
      question: index
      lives: [heavy_burr12, heavy_frechet, guinea_pigs, carbon_fibres]
      designs: [complete_5, late_5, complete_30, stopped_5, stopped_15, inspected_6]
      yields: *yields
      share: 0.5
    - {name: overall, question: components, lives: [[weibull, weibull], [gied, lognormal, exponential]], designs: [late_5, even_20, stopped_5, inspected_6, inspected_25], yields: [0.99], share: 0.5}
    - name: reliability
      question: strength
      lives: [[weak_inverse_weibull, inverse_weibull], [gied, weak_weibull]]
      designs: [complete_5, late_5, early_12, late_50, stopped_5, stopped_40, inspected_6]
      share: 0.5
    - {<<: *unnamed, designs: [early_10, complete_30, complete_60, complete_150, stopped_5, stopped_150, inspected_6, inspected_150], yields: [0.9, 0.97, 0.99]}
    - {<<: *bent, lives: &all_truths [infant, lognormal, gamma, gompertz, lomax, threshold, normal, bathtub, with_weak_units], designs: [complete_60, complete_150, stopped_150, inspected_150, partly_entered], yields: [0.75, 0.9]}
    - {<<: *bent, name: bent_small, lives: *all_truths, designs: [late_14, even_20, stopped_15], yields: [0.7, 0.85]}
    - {<<: *field, lives: [wear, gompertz, threshold, normal, bathtub, with_weak_units], designs: [field, large_field], share: 0.5}
    - {<<: *plateau, designs: [run_to_100, field_to_100], limits: [3, 5, 7, 10, 20, 60, 100], share: 1}
    - {<<: *early, lives: [infant, exponential, weibull, lognormal, gamma, gompertz, threshold, normal], designs: [late_5, complete_60, stopped_15, inspected_25], share: 0.5}
    - {<<: *falling, lives: [bathtub, with_weak_units], designs: [late_14, complete_60, inspected_25], share: 0.5}
    - {<<: *unnamed_life, lives: [infant, wear, weibull], designs: [late_14, complete_30, complete_150], share: 0.5}
    - {<<: *unnamed_life, name: bent_life, methods: [unnamed], lives: *bent_lives, designs: [complete_60, stopped_150], percent: [10, 25], share: 0.5}
    - {<<: *unnamed_overall, lives: [[wear, lognormal], [threshold, normal, bathtub]], designs: [late_14, complete_60, stopped_15, inspected_25], share: 0.5}
    - {<<: *modes, name: unnamed_modes, topic: No family named, methods: [unnamed], designs: [stopped_15, complete_60], share: 0.5}
    - {<<: *plausible, lives: &usual_lives [wear, lognormal, loglogistic, inverse_weibull, gompertz], designs: [late_14, complete_60, stopped_15, inspected_25], share: 0.25}
    - {<<: *quantile, name: plausible_quantile, topic: Plausible families, methods: [plausible], lives: *usual_lives, designs: [late_14], share: 0.25, draws: 256}
    - {<<: *plausible_reliability, lives: [[weibull, weak_lognormal], [gompertz, weak_weibull]], designs: [late_14, complete_30], share: 0.125}
    - {<<: *plausible, name: outside_mean, topic: "Plausible, other truths", lives: [gamma, gied, lomax], designs: [late_14, complete_60], target: none, share: 0.25}
    - {<<: *outside, lives: [threshold, normal, bathtub, with_weak_units], designs: [late_14, complete_60, field], share: 0.25}
    - {<<: *new, designs: [late_5, complete_30, stopped_15, inspected_25]}
    - {<<: *hybrid, lives: [exponential, lognormal, gied]}
    - {<<: *few, lives: [exponential, lognormal, loglogistic, gied], designs: [late_2, late_3, complete_4, stopped_3]}
    - {<<: *ten, designs: [late_5, stopped_15], share: 0.5}
    - {<<: *system, designs: [late_5, stopped_15, inspected_25], needed: 3, of: 3, name: three_of_three, share: 0.5}
    - {<<: *life, lives: &some [exponential, lognormal, loglogistic, gied], designs: &usual [late_5, even_20, stopped_5, inspected_6], percent: [1, 10, 50]}
    - {<<: *parameters, lives: *some, designs: *usual}
    - {<<: *quantile, lives: *some, designs: *usual}
    - {<<: *modes, lives: [[wear, chance], [weibull, lognormal, exponential]], designs: [stopped_10, complete_30], share: 0.25}
    - {<<: *modes, name: modes_mean, designs: [complete_30], mean: true, share: 0.25}
    - {<<: *entry, lives: [exponential, weibull, lognormal, loglogistic], designs: [entered_10, entered_30], percent: [10, 50]}
    - {<<: *accelerated, lives: [exponential, weibull, lognormal, loglogistic, gied], designs: [[mild, medium, harsh], [mild_inspected, medium_inspected, harsh_inspected], [late_3, late_3, complete_4]], percent: [1, 10, 50]}
    - {<<: *accelerated, name: two_stresses, lives: [weibull, lognormal], designs: [[mild, medium, medium, medium]], accelerate: ["temperature:arrhenius:40", "volts:power:10"], levels: [[70, 20], [70, 30], [100, 20], [100, 30]], slopes: [0.7, 3]}
    - {<<: *accelerated, name: accelerated_unnamed, topic: Plausible families, methods: [plausible], lives: [weibull, lognormal, gompertz], designs: [[mild, medium, harsh]], share: 0.25, draws: 256}
    - {<<: *lots, lives: [exponential, lognormal, gied], designs: [[late_5, late_5], [stopped_3, stopped_3], [inspected_6, inspected_6], [complete_4, complete_4, complete_4, complete_4]]}
    - {<<: *lots, name: lots_unnamed, topic: Plausible families, methods: [plausible], lives: [weibull, lognormal, gompertz], designs: [[late_5, late_5], [stopped_5, stopped_5]], share: 0.25}
    - {<<: *forecast, lives: [weibull, lognormal], designs: [late_5, inspected_6, entered_10, young_fleet], share: 0.5}
    - {<<: *forecast, name: forecast_shipments, designs: [fleet], horizon: 8, period: 2, shipments: 500, share: 0.5}
    - {<<: *forecast, name: forecast_plausible, methods: [plausible], lives: [wear, lognormal], designs: [fleet], share: 0.125}
    - {<<: *forecast, name: forecast_outside, methods: [plausible], lives: [bathtub, threshold], designs: [fleet], target: none, share: 0.125}
    - {<<: *remaining, methods: *wald, lives: [weibull, lognormal, gompertz], designs: [late_5, stopped_5, stopped_15, inspected_25], share: 0.5}
    - {<<: *remaining, name: remaining_counted, methods: [unnamed], lives: [lognormal, normal, bathtub], designs: [complete_60, stopped_150, partly_entered], share: 0.5}
    - {<<: *life, name: remaining_life, topic: Remaining life, lives: [weibull, lognormal], designs: [late_14, stopped_15], age: 30, draws: 256}
    - {<<: *quantile, name: moment_index, question: moment_index, lives: [weibull, lognormal], designs: [late_14, stopped_15]}
    - {name: common_shape, topic: Systems, question: strength, methods: *wald, lives: [[weibull, half_weibull]], designs: [late_5, stopped_5, inspected_25], shared: [shape], target: other, share: 0.5, draws: 256}
