"""What each process does once, before it imports the heavy libraries."""

import atexit
import gc


def collect_garbage_rarely() -> None:
    """Collecting while the libraries load, and again at exit, is a quarter of a short job."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
