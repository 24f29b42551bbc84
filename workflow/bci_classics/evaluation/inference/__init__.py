"""From each subject's scores to a verdict. docs/verdicts.md explains every step."""
