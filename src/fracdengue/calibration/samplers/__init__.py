"""Samplers of a `Calibration`: independent ensembles, DRAM and the sequential sampler."""
