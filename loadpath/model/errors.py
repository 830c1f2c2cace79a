"""The one error that a user is meant to read."""


class InputError(ValueError):
    """The input is unusable. The message names the file, the cause and the remedy."""
