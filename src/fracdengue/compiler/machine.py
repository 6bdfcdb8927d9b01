"""Run LLVM: make machine code for this processor, and load it."""

import os
from functools import cache

import llvmlite
from llvmlite import binding


@cache
def processor() -> tuple[str, str, str]:
    """The system, the processor's name and its features."""
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    if os.environ.get("FRACDENGUE_CPU") == "generic":
        return binding.get_process_triple(), "generic", ""
    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # not every system tells
        features = ""
    return binding.get_process_triple(), binding.get_host_cpu_name(), features


def toolchain() -> str:
    """All that decides the machine code of a source."""
    return " ".join([llvmlite.__version__, *processor()])


def machine_code(source: str, effort: int, optimise: bool = False) -> bytes:
    """Compile to an object file, with an `effort` from 0 to 3.

    To `optimise` is to rewrite the source first, which straight arithmetic does not need.
    """
    machine, module = _machine(effort), binding.parse_assembly(source, binding.create_context())
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    if optimise:
        options = binding.create_pipeline_tuning_options(speed_level=effort)
        options.loop_unrolling = False  # the loops are short, so it only takes time
        passes = binding.create_pass_builder(machine, options)
        passes.getModulePassManager().run(module, passes)
    return machine.emit_object(module)


class Library:
    """Machine code in memory, for as long as this object lives."""

    def __init__(self, code: bytes) -> None:
        self._engine = binding.create_mcjit_compiler(binding.parse_assembly(""), _machine(0))
        self._engine.add_object_file(binding.ObjectFileRef.from_data(code))
        self._engine.finalize_object()

    def address(self, function: str) -> int:
        return self._engine.get_function_address(function)


def _machine(effort: int) -> binding.TargetMachine:
    triple, name, features = processor()
    target = binding.Target.from_triple(triple)
    return target.create_target_machine(name, features, opt=effort, jit=True)
