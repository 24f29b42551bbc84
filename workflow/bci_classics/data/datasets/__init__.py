"""One module for each known data set, with its addresses and its loader; and a lab's own files."""
