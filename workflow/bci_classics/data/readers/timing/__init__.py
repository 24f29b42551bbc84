"""A recording's rate, its lost samples and its clock. `settling` weighs what the other modules find."""
