rule ramoser2000:
    """Common spatial patterns under five references."""
    input:
        plan.target("ramoser2000"),


rule ramoser2000_references:
    """Table I: accuracy by reference and montage."""
    input:
        plan.target("ramoser2000", tables=["scores", "table1"]),


rule ramoser2000_patterns:
    """Figs. 2 to 5: the spatial patterns."""
    input:
        plan.target("ramoser2000", tables=["patterns"], figures=["figure2", "figure3", "figure4", "figure5"]),


rule ramoser2000_segments:
    """Accuracy by time segment."""
    input:
        plan.target("ramoser2000", tables=["segments"], figures=["segments"]),


rule ramoser2000_filter_pairs:
    """Accuracy by the number of filters."""
    input:
        plan.target("ramoser2000", tables=["pairs"], figures=["filter_pairs"]),


rule ramoser2000_artefact:
    """One spoiled training trial, with the sample and a robust covariance."""
    input:
        plan.target("ramoser2000", tables=["spoiled_trial"], figures=["spoiled_trial"]),
