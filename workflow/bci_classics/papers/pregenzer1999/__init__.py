"""Frequency components chosen by the relevance that DSLVQ gives them."""
