from glidecover.constrained.strategy.plain.policy import PlainPolicy

Policy = PlainPolicy
