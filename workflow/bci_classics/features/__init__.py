"""References, filters and the features that the papers classify."""
