"""What runs the service: its processes, middleware, logs and metrics."""


class StartupError(Exception):
    """A command cannot start. The message tells the operator why, and what to do."""
