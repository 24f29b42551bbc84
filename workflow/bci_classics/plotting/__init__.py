"""The plot style, and the kinds of plot that several papers draw."""
