# Around the jobs: what is out of date, the lock, progress, and the closing summary. Include it after the other rules.

from snakemake.dag import DAG
from snakemake.io import AnnotatedString

from fracdengue.pipeline.lifecycle import Run


class ContentDAG(DAG):
    """Reruns by the jobs' records. Snakemake has no option that turns its test of file times off."""

    is_planned = False

    async def update_needrun(self, *arguments, **options):
        if not self.is_planned:
            self.is_planned = True
            for job in RUN.plan(self):
                for file in job.input:
                    flags = getattr(file.file, "flags", {})
                    file._file = AnnotatedString(file.file)
                    file._file.flags.update(flags, ancient=True)
        await super().update_needrun(*arguments, **options)


if workflow.is_main_process and not IS_MODULE:
    RUN = Run(workflow, SETTINGS.quick)
    sys.modules["snakemake.workflow"].DAG = ContentDAG


onstart:
    RUN.start()


onsuccess:
    RUN.succeed()


onerror:
    RUN.fail(log)
