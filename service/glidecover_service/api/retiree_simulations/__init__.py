"""Jobs that follow a retiree to the end of life."""
