"""Alembic migrations of the job database. They run when the API, a worker or `loadpath keys` starts."""
