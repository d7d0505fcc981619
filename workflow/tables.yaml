# How each result table is read, by the diff and by the comparison with the papers.
#   keys       the columns that name a row
#   errors     for each simulated column, the column with its Monte Carlo standard error
#   derived    other columns that may move when a simulation is repeated
#   streams    the keys that set a row's random stream: rows that differ in one are independent.
#              With this, the diff also tests each simulated column as a whole.
#   verdicts   columns whose text is a verdict; by default `verdict`
#   printed    the file in resources/published that it is compared with
#   in_print   how the paper made that file:
#     columns       the keys that name a printed column; without it there is no pooled test
#     replications  behind each simulated value, unless comparison.printed_replications says
#     same_draws    cells of a column that agree in these fields came from the same random numbers
#     correlation   for each simulated field, that of the noise of a column's other cells
#     slip          the erratum that the fields named *_as_published repeat
#     repeated      {field: key} if the tidy file repeats one printed number for each value of key
# Each part lists its own tables in workflow/parts/NAME/tables.yaml.
comparison.csv:
  keys: [paper, table, cell]
  errors: {rebuilt: mc_se}
  derived: [replications, tolerance, verdict, erratum]

tables/comparison_columns.csv:
  keys: [paper, table, column]
  errors: {gap: gap_mc_se}
  derived: [cells, cells_passing, shift_score, scatter_score, detectable_gap, cell_allowance, verdict]

studies/{study}/result.csv:
  keys: [quantity]
  errors: {value: mc_se}
  derived: [repeats]
  verdicts: [value]
