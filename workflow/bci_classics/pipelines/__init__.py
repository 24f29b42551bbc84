"""Whole methods, from epochs to class, compared on the same trials and splits."""
