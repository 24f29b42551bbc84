# From files to trials and references.


rule download_subject:
    """Download what one subject lacks."""
    output:
        temp(plan.work("download")),
    log:
        plan.log("{subject}/download"),
    localrule: True
    conda:
        ENVIRONMENT
    params:
        subject=lambda wildcards: plan.source(wildcards.subject),
    message:
        "{wildcards.subject}: download"
    script:
        "../scripts/download.py"


rule download:
    """Get the public recordings that the study needs and `data_dir` lacks."""
    input:
        plan.receipts(),


rule load:
    """Read or simulate one subject, and drop and count its unfit trials."""
    input:
        lambda wildcards: [ancient(receipt) for receipt in plan.receipts(wildcards.subject)],
    output:
        plan.work("trials"),
    log:
        plan.log("{subject}/load"),
    conda:
        ENVIRONMENT
    params:
        subject=lambda wildcards: plan.source(wildcards.subject),
        seed=plan.study.seed,
        recordings=lambda wildcards: file_stamps(plan.subjects[wildcards.subject].files),
        code=code_digest("stages/load.py", "data/**/*.py"),
    message:
        "{wildcards.subject}: load"
    script:
        "../scripts/load.py"


rule rereference:
    """Work out the references that one subject's cap allows."""
    input:
        trials=rules.load.output[0],
    output:
        plan.work("references"),
    log:
        plan.log("{subject}/rereference"),
    conda:
        ENVIRONMENT
    params:
        id=lambda wildcards: plan.subjects[wildcards.subject].id,
        code=code_digest("stages/rereference.py"),
    message:
        "{wildcards.subject}: rereference"
    script:
        "../scripts/rereference.py"
