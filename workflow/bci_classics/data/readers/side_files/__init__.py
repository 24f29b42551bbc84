"""What is kept apart from the signal: events, labels and BIDS's table of channels."""
