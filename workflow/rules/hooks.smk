# Around the jobs: what is out of date, the lock, how a job starts, progress, and the closing summary. Include it after the other rules.

from subprocess import CalledProcessError

from snakemake.dag import DAG
from snakemake.io import AnnotatedString
from snakemake.script import PythonScript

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


class ForkedScript(PythonScript):
    """Runs as a fork of the server, unless the job needs an interpreter of its own."""

    def execute_script(self, fname, edit=False):
        apart = self.conda_env or self.container_img or self.env_modules or self.bench_record
        folder = self.resources.get("tmpdir")
        variables = dict.fromkeys(["TMPDIR", "TMP", "TEMPDIR", "TEMP"] if folder else [], folder)
        code = None if apart else SERVER.run(fname, variables)
        if code is None:
            super().execute_script(fname, edit)
        elif code:
            raise CalledProcessError(code, fname)


if IS_MAIN:
    RUN = Run(workflow, SETTINGS.quick)
    sys.modules["snakemake.workflow"].DAG = ContentDAG
    if SERVER:
        sys.modules["snakemake.script"].PythonScript = ForkedScript


onstart:
    if SERVER and workflow.non_local_exec:
        SERVER.close()
    RUN.start()


onsuccess:
    RUN.succeed()


onerror:
    RUN.fail(log)
