"""Draw a described figure. Only these modules import Matplotlib, and no study imports them.

Lengths are in inches, and font sizes in points.
"""
