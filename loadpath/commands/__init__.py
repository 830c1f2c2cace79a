"""One module per command. Each imports the numerical stack inside its function, so that help stays quick."""
