from glidecover.constrained.strategy.protected.outcomes import NOTICEABLE as NOTICEABLE
