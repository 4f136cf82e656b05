"""A throwaway PostgreSQL server on the loopback interface."""

import itertools
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from tests.support.needs import need

PASSWORD = "s3cret-Passw0rd"


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


class Server:
    def __enter__(self):
        found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")]
        self.programs = Path(need(found[0], "PostgreSQL's initdb")).parent
        self.folder = Path(tempfile.mkdtemp(prefix="boundbook-postgresql-"))
        self.port = free_port()
        self.numbers = itertools.count()
        # The server refuses to run as root.
        self.user = "postgres" if hasattr(os, "geteuid") and os.geteuid() == 0 else None
        if self.user:
            shutil.chown(self.folder, self.user)
        (self.folder / "password").write_text(PASSWORD)
        self.call("initdb", "-NU", "tester", "-A", "scram-sha-256", "--pwfile=password", "-EUTF8")
        options = f"-h 127.0.0.1 -p {self.port} -k '' -F"
        self.call("pg_ctl", "start", "-w", "-l", "log", "-o", options)
        return self

    def __exit__(self, *_):
        self.call("pg_ctl", "stop", "-m", "immediate")
        shutil.rmtree(self.folder)

    def call(self, program, *arguments):
        command = [self.programs / program, "-D", "data", *arguments]
        subprocess.run(command, cwd=self.folder, user=self.user, check=True, capture_output=True)

    def url(self, name):
        return f"postgresql://tester:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def new_database(self, encoding="UTF8"):
        import psycopg

        name = f"test{next(self.numbers)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(
                f"CREATE DATABASE {name} ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0"
            )
        return self.url(name)
