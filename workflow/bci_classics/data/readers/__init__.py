"""From a file in any supported format to one `Recording`."""
