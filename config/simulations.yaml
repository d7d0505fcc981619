# Your own simulation studies. docs/simulations.md explains an entry, and example/ holds one.
simulations: {}
