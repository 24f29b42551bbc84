rule kalcher1994:
    """Graz BCI II: three classes, decoded on line."""
    input:
        plan.target("kalcher1994"),


rule kalcher1994_online:
    """Table 1, and accuracy against the share left undecided."""
    input:
        plan.target("kalcher1994", tables=["scores", "table1"], figures=["undecided"]),


rule kalcher1994_erd_maps:
    """Fig. 1: alpha ERD over the scalp."""
    input:
        plan.target("kalcher1994", tables=["erd"], figures=["figure1"]),


rule kalcher1994_codebook_size:
    """Accuracy against the number of prototypes."""
    input:
        plan.target("kalcher1994", tables=["codebook_size"], figures=["codebook_size"]),
