"""Lives whose time scale moves from group to group: with stresses, or from lot to lot."""
