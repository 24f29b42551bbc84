"""Getting the files of a data set, and checking what arrives."""
