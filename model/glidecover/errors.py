"""The one error that the model raises on purpose."""


class InputError(ValueError):
    """An input that has no right answer. `field` is its dotted name, such as `market.short_rate`."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(field, message)
        self.field = field
        self.message = message

    def __str__(self) -> str:
        return f"{self.field}: {self.message}"
