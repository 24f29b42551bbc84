"""Each data set, and a lab's own files, as runs whose cues have classes."""
