"""Samplers. They know nothing of models.

They take functions of many points at once: [point, dimension] in, a number for each point out.
"""
