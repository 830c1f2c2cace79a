"""The main job and its steps. `loadpath.check(...)` is its public face."""

from loadpath.pipeline.job import File as File
from loadpath.pipeline.job import Prepared, baseline_of, check, prepare, results_of, settings_from
from loadpath.pipeline.job import Progress as Progress
from loadpath.pipeline.members import check_members
from loadpath.pipeline.summing_up import conclude

__all__ = ["Prepared", "baseline_of", "check", "check_members", "conclude", "prepare", "results_of", "settings_from"]
