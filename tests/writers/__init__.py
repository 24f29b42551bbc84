"""One recording, and a writer for every format that the project reads."""
