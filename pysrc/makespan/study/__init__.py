"""Generators, comparisons and experiment runs."""
