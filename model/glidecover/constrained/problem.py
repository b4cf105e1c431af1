from glidecover.constrained.solver.problem import Problem as Problem
