# Around the jobs: the lock, progress, and the closing summary. Include it after the other rules.

from fracdengue.pipeline.lifecycle import Run

if workflow.is_main_process and not IS_MODULE:
    RUN = Run(workflow, SETTINGS.quick)


onstart:
    RUN.start()


onsuccess:
    RUN.succeed()


onerror:
    RUN.fail(log)
