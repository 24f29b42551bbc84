"""Common spatial patterns under five references."""
