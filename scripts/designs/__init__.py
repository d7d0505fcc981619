"""Design tables: plans over a grid, and removal schemes in order of merit."""
