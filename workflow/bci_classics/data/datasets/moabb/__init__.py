"""MOABB's motor-imagery sets. Only `session` imports MOABB, and only in a job."""
