"""The release, for the modules that record it."""

from importlib.metadata import version

__version__ = version("income-value")
