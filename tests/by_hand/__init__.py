"""Checks that take minutes or ask the package index, and so are no part of `make test`."""
