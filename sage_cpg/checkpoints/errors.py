"""The error that runs raise."""


class RunError(RuntimeError):
    """A run cannot be started, continued or collected. No finished work is lost."""
