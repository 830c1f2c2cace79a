"""The STEP text of an IFC file as a table of entities, checked for damage before anything is read from it."""
