# How each result table is read, by the diff and by the comparison with the papers.
#   keys       the columns that name a row
#   errors     for each simulated column, the column with its Monte Carlo standard error
#   derived    other columns that may move when a simulation is repeated
#   streams    the keys that set a row's random stream: rows that differ in one are independent.
#              With this, the diff also tests each simulated column as a whole.
#   verdicts   columns whose text is a verdict; by default `verdict`
#   printed    the file in resources/published that it is compared with
# Each part lists its own tables in workflow/parts/NAME/tables.yaml.
comparison.csv:
  keys: [paper, table, cell]
  errors: {rebuilt: mc_se}
  derived: [replications, tolerance, verdict, erratum]

studies/{study}/result.csv:
  keys: [quantity]
  errors: {value: mc_se}
  derived: [repeats]
  verdicts: [value]
