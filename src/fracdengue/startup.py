"""What each process does once, before it imports the heavy libraries."""

import atexit
import gc

#: The jobs share out the cores, so no library may start threads of its own.
ONE_THREAD = {
    **{f"{name}_NUM_THREADS": "1" for name in ("OPENBLAS", "GOTO", "OMP", "MKL", "NUMEXPR")},
    "VECLIB_MAXIMUM_THREADS": "1",
}


def collect_garbage_rarely() -> None:
    """Collecting while the libraries load, and again at exit, is a quarter of a short job."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
