# Each verdict again, under one other defensible choice at a time.


rule variants:
    """One subject's evidence for one paper, under each choice that touches it."""
    input:
        trials=rules.load.output[0],
        screen=rules.screen.output[0],
    output:
        output=plan.work("{paper}_variants"),
    log:
        plan.log("{subject}/{paper}_variants"),
    conda:
        ENVIRONMENT
    params:
        subject_id=plan.subject_id,
        settings_json=plan.settings_of,
        seed=plan.study.seed,
        choices=lambda wildcards: repr(about(wildcards.paper).choices),
        code=lambda wildcards: code_digest("stages/variants.py", f"papers/{wildcards.paper}/evidence.py"),
    message:
        "{wildcards.subject}: other choices for {wildcards.paper}"
    run:
        run_stage("stages.variants:variants", locals())


rule stability_table:
    """stability.csv alone."""
    input:
        [plan.tables(paper) for paper in PAPERS],
        variants=[path for paper in PAPERS for path in plan.of_all_subjects(f"{paper}_variants")],
    output:
        output=report(plan.stability, category="Study"),
    log:
        plan.log("stability"),
    conda:
        ENVIRONMENT
    params:
        seed=plan.study.seed,
        code=code_digest("stages/stability.py", "papers/*/claims.py"),
    message:
        "Verdicts under other choices"
    run:
        run_stage("stages.stability:stability", locals())


# Once a study has the table, its report and figures show it, and every run keeps it up to date.
asked = {"stability", "stability_table", "reference", plan.stability} & set(sys.argv)
STABILITY = [plan.stability] if asked or os.path.exists(plan.stability) else []
