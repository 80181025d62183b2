"""Lessons, and the working behind a design."""
