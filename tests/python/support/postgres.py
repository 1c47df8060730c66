"""A PostgreSQL of the tests' own, on the loopback address."""

import contextlib
import os
import select
import shutil
import socket
import subprocess
import tempfile
import threading
from dataclasses import dataclass, replace
from pathlib import Path

import psycopg

HOST = "127.0.0.1"
PASSWORD = "s3cret p@ss&word"


def programs():
    """The folder of initdb and pg_ctl, which Debian keeps off the path."""
    found = shutil.which("initdb") or max(
        Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
    )
    return found and Path(found).parent


@dataclass(frozen=True)
class Database:
    port: int
    name: str = "postgres"
    user: str = "owner"

    @property
    def uri(self):
        return f"postgresql://{self.user}@{HOST}:{self.port}/{self.name}"

    def connect(self):
        return psycopg.connect(self.uri, password=PASSWORD, autocommit=True)

    def __call__(self, sql, *parameters):
        with self.connect() as connection:
            done = connection.execute(sql, parameters or None)
            return done.fetchall() if done.description else None

    def created(self, name):
        self(f'create database "{name}"')
        return replace(self, name=name)

    def load(self, table, frame):
        """As a table of text."""
        columns = ", ".join(f'"{name}" text' for name in frame.columns)
        with self.connect() as connection:
            connection.execute(f"create table {table} ({columns})")
            with connection.cursor().copy(f"copy {table} from stdin (format csv)") as copy:
                copy.write(frame.to_csv(index=False, header=False))


@contextlib.contextmanager
def running(*settings):
    as_user = {"user": "nobody"} if os.geteuid() == 0 else {}  # it refuses to run as root
    with tempfile.TemporaryDirectory() as folder, socket.create_server((HOST, 0)) as spare:
        port, data = spare.getsockname()[1], Path(folder, "data")
        Path(folder, "password").write_text(PASSWORD)
        for path in [folder, Path(folder, "password")] if as_user else []:
            shutil.chown(path, **as_user)

        def call(program, *arguments):
            command = [programs() / program, "-D", data, *arguments]
            subprocess.run(command, cwd=folder, check=True, capture_output=True, **as_user)

        login = ["-U", "owner", "-A", "scram-sha-256", "--pwfile", "password"]
        call("initdb", *login, "-E", "UTF8", "--locale", "C", "--no-sync")
        spare.close()
        options = " ".join([f"-h {HOST} -p {port} -k ''", *(f"-c {x}" for x in settings)])
        call("pg_ctl", "start", "--wait", "-l", "log", "-o", options)
        try:
            yield Database(port)
        finally:
            call("pg_ctl", "stop", "--mode", "immediate")


@contextlib.contextmanager
def dropping(database, once):
    """The same database, by a line that goes dead `once(bytes)` is true of what passes along it."""

    def relay(client):
        with client, socket.create_connection((HOST, database.port)) as server:
            others = {client: server, server: client}
            while ready := select.select(list(others), [], [], 60)[0]:
                passing = ready[0].recv(65536)
                if not passing or once(passing):
                    return
                others[ready[0]].sendall(passing)

    def serve():
        with contextlib.suppress(OSError):
            while True:
                threading.Thread(target=relay, args=listener.accept()[:1], daemon=True).start()

    with socket.create_server((HOST, 0)) as listener:
        threading.Thread(target=serve, daemon=True).start()
        yield replace(database, port=listener.getsockname()[1])
