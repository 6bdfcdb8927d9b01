"""Turn numerical loops, written in a small part of Python and NumPy, into machine code.

`translation` reads a function and says what it may contain; `types` has its annotations. `emitter`
writes LLVM's language, for these functions and for the models' rates, and `machine` runs LLVM.
`packing` passes arguments to the result. `fracdengue.jit` is the way in.
"""
