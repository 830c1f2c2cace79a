"""Runs the pipeline as jobs. The job database is the truth; a message only says that a task is worth a look."""
