"""Results to property sets, BCF, HTML, JUnit, Markdown and the terminal."""
