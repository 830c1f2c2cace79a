"""The review of real buildings: `python -m validation.review`."""
