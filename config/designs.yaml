# Your own design tables. docs/planning.md explains an entry.
designs: {}
