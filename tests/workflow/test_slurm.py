"""A small study through a Slurm that runs on this machine's loopback alone."""

import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

from tests.workflow.studies import ROOT, Study, edf_subject

pytestmark = pytest.mark.slurm

CONFIG = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
MinJobAge=3600
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=main Nodes=ALL Default=YES State=UP
"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def wait_for(condition, what):
    for _ in range(120):
        if condition():
            return
        time.sleep(0.5)
    pytest.fail(f"{what} did not start")


@pytest.fixture
def slurm(monkeypatch):
    if os.geteuid() != 0 or not all(map(shutil.which, ("slurmctld", "slurmd", "munged"))):
        pytest.skip("needs root, and Debian's slurm-wlm")
    with ExitStack() as stack:
        # pytest's own folders are too deep for a socket's name.
        folder = Path(stack.enter_context(TemporaryDirectory()))
        host, ports = socket.gethostname().split(".")[0], [free_port(), free_port()]
        (folder / "slurm.conf").write_text(CONFIG.format(host=host, ports=ports, folder=folder))
        (folder / "munge.key").write_bytes(os.urandom(128))
        (folder / "munge.key").chmod(0o600)
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        # The plugin drops SLURM_CONF within a job, and srun would then look for a controller in DNS.
        for name in ("srun", "sbatch", "squeue", "sinfo", "scontrol", "scancel", "sacct"):
            script = f'#!/bin/sh\nSLURM_CONF={folder}/slurm.conf exec {shutil.which(name)} "$@"\n'
            (folder / name).write_text(script)
            (folder / name).chmod(0o700)
        monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)

        def start(*command):
            daemon = subprocess.Popen(command, cwd=folder)
            stack.callback(daemon.wait)
            stack.callback(daemon.terminate)

        files = {"socket": "socket", "key-file": "key", "pid-file": "pid", "seed-file": "seed"}
        start(
            "munged",
            "--foreground",
            "--force",
            *(f"--{flag}={folder}/munge.{end}" for flag, end in files.items()),
        )
        wait_for((folder / "munge.socket").exists, "munged")
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_for(lambda: "idle" in subprocess.getoutput("sinfo --noheader --format=%T"), "Slurm")
        stack.callback(subprocess.run, ["scancel", "--partition=main"])
        yield {"SLURM_CONF": str(folder / "slurm.conf")}


def test_slurm_gives_the_local_tables(slurm, tmp_path_factory):
    folders = [tmp_path_factory.mktemp(name) for name in ("cluster", "local")]
    cluster, local = (
        Study(folder, [{"dataset": "simulated", "ids": ["sim01"]}, edf_subject(folder)], variables=slurm)
        for folder in folders
    )
    cluster.run(
        "--workflow-profile", ROOT / "profiles/slurm", "--slurm-init-seconds-before-status-checks", "5"
    )
    states = subprocess.getoutput("squeue --noheader --states=all --format=%T").split()
    assert states == ["COMPLETED"] * 3

    local.run()
    tables = [path.relative_to(local.results) for path in local.results.rglob("*.csv")]
    assert len(tables) > 50
    assert [
        name
        for name in tables
        if (cluster.results / name).read_bytes() != (local.results / name).read_bytes()
    ] == []
    assert (cluster.results / "report.html").is_file()
