"""A real Slurm of one node. It has no authentication, so it listens on loopback alone."""

import getpass
import shutil
import socket
import subprocess

from tests.support.campaigns import wait_until
from tests.support.needs import need
from tests.support.postgresql import free_port

CONFIGURATION = """
ClusterName=test
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
AuthType=auth/none
CredType=cred/none
SlurmUser={user}
SlurmdUser={user}
StateSaveLocation={folder}
SlurmdSpoolDir={folder}
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_Core_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
SlurmdParameters=config_overrides
MailProg=/bin/true
KillWait=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=16000
PartitionName=main Nodes={host} Default=YES MaxTime=INFINITE State=UP
"""


class Slurm:
    def __init__(self, folder, environment):
        """`environment` gets the variable by which Slurm's commands find this cluster."""
        self.folder = folder
        self.environment = environment | {"SLURM_CONF": str(folder / "slurm.conf")}

    def __enter__(self):
        daemons = [
            need(shutil.which(name) or shutil.which(name, path="/usr/sbin"), "Slurm's daemons")
            for name in ("slurmctld", "slurmd")
        ]
        facts = {"host": socket.gethostname().partition(".")[0], "user": getpass.getuser()}
        text = CONFIGURATION.format(folder=self.folder, ports=[free_port(), free_port()], **facts)
        (self.folder / "slurm.conf").write_text(text)
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self.daemons = [
            subprocess.Popen([each, "-D"], env=self.environment, **quiet) for each in daemons
        ]
        wait_until(lambda: self.call("sinfo", "--noheader", "--format=%T") == ["idle"])
        return self

    def __exit__(self, *_):
        self.call("scancel", "--name=boundbook")
        wait_until(lambda: not self.jobs())
        for daemon in self.daemons:
            daemon.kill()
            daemon.wait()

    def jobs(self):
        return self.call("squeue", "--noheader", "--format=%i")

    def call(self, *command):
        done = subprocess.run(command, env=self.environment, capture_output=True, text=True)
        return done.stdout.split()
