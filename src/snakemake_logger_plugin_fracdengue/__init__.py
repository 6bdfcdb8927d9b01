"""`snakemake --logger fracdengue`: a line for each job. Snakemake finds plugins by this name."""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):
    writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def __post_init__(self) -> None:
        # Not at the top: every start of Snakemake imports this module, whatever its workflow.
        from fracdengue.pipeline.narration import Narrator

        wants_snakemakes_own = self.common_settings.dryrun or self.common_settings.verbose
        self.narrator = None if wants_snakemakes_own else Narrator()

    @property
    def writes_to_stream(self) -> bool:
        return self.narrator is not None

    def emit(self, record: LogRecord) -> None:
        if self.narrator:
            self.narrator.tell(record)

    def close(self) -> None:
        if self.narrator:
            self.narrator.finish()
        super().close()
