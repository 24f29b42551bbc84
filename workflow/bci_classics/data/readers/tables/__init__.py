"""Tables as people save them, whether of samples, of events or of labels."""
