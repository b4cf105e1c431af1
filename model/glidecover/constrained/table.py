from glidecover.constrained.solver.table import Table as Table
from glidecover.constrained.solver.table import table_shape as table_shape
