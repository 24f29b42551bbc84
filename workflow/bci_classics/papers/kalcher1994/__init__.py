"""Graz Brain-Computer Interface II: three classes, decoded on line by LVQ."""
