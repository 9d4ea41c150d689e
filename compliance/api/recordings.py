"""Reads a recording and outlines its statistics. It needs no register."""

from pathlib import Path

from compliance.files.recording.read import read_recording
from compliance.model.progress import Progress, silent
from compliance.model.recording import Logger
from compliance.reports.outline import Outline
from compliance.reports.recording import recording_outline
from compliance.studies.recording import Series, study_recording


def recording(path: Path, logger: Logger, progress: Progress = silent) -> Outline:
    return recording_outline(study_recording(Series(read_recording(path, logger, progress))))
