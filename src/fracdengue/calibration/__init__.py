"""Fit a declared model to a case series, sample its posterior, and test whether memory helps."""
