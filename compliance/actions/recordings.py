"""Reads a recording and outlines its statistics. It needs no register."""

from pathlib import Path

from compliance.files.measurements.recording.read import read_recording
from compliance.model.measurements.recording import Logger
from compliance.model.progress import Progress, silent
from compliance.reports.measurements.recording import recording_outline
from compliance.reports.outline import Outline
from compliance.studies.measurements.recording import Series, study_recording


def recording(path: Path, logger: Logger, progress: Progress = silent) -> Outline:
    return recording_outline(study_recording(Series(read_recording(path, logger, progress))))
