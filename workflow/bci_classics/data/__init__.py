"""Downloads, readers and the simulator: every source becomes one `Trials`."""
