"""What a strategy minimises. Each objective is one file, and the solver takes any of them as input."""
