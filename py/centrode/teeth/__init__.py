"""Involute teeth on a rolling pair: choose, cut, relieve, verify."""
