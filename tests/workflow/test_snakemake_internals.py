"""study.smk uses attributes that Snakemake does not promise. A release that changes them fails here."""

import json

from tests.workflow.studies import ROOT, Study


def test_files_and_overrides_arrive_and_local_jobs_have_no_rate_limit(tmp_path):
    (tmp_path / "Snakefile").write_text(f"""
include: "{ROOT}/workflow/rules/study.smk"

rule probe:
    output: "found.json"
    run:
        import json
        found = [plan.study.study, plan.study.seed, workflow.scheduler.job_rate_limiter is None]
        Path(output[0]).write_text(json.dumps(found))
""")
    variables = {"PYTHONPATH": str(ROOT / "workflow")}
    study = Study(tmp_path, [{"dataset": "simulated"}], checkout=tmp_path, variables=variables)
    study.run("probe", "--cores", "1", "--force-use-threads", "--config", "seed=7")
    assert json.loads((tmp_path / "found.json").read_text()) == ["lab", 7, True]
