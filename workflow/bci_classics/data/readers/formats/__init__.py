"""One module for each format. Each gives the `Contents` of a file as it is stored."""
