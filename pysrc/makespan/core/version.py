"""The release, and the version of the JSON formats that it writes."""

__version__ = "1.0.0"
FORMAT_VERSION = 1
