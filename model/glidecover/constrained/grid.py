from glidecover.constrained.solver.grid import grid_for as grid_for
