"""The programs that stand beside the service in a deployment, each on a loopback port."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager

import pytest

from tests.support.processes import eventually, free_port


def _program(name):
    found = shutil.which(name, path=f"{os.environ['PATH']}:/usr/sbin")
    if found is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            f"this test needs {name}, which is not installed"
        )
    return found


@contextmanager
def _listening(command, port):
    def answers():
        assert process.poll() is None
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", port)) == 0

    with subprocess.Popen(command) as process:
        try:
            eventually(answers)
            yield
        finally:
            process.terminate()


@contextmanager
def pgbouncer(folder, postgres, sessions):
    """The URL of PgBouncer in transaction mode, whose clients take turns on a few sessions of a `SeparatePostgres`."""
    program, port = _program("pgbouncer"), free_port()
    (folder / "users.txt").write_text(f'"glidecover" "{postgres.password}"\n')
    (folder / "pgbouncer.ini").write_text(f"""\
[databases]
postgres = host=127.0.0.1 port={postgres.port}
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = {port}
unix_socket_dir =
auth_type = scram-sha-256
auth_file = {folder / "users.txt"}
pool_mode = transaction
default_pool_size = {sessions}
server_round_robin = 1
""")
    unprivileged = ["--user", "nobody"] if os.geteuid() == 0 else []
    with _listening([program, *unprivileged, folder / "pgbouncer.ini"], port):
        yield postgres.url.replace(f":{postgres.port}/", f":{port}/")


@contextmanager
def nginx(folder, locations):
    """The origin of nginx, which speaks TLS with the certificate `folder / "site.pem"`."""
    program, port, pem = _program("nginx"), free_port(), folder / "site.pem"
    request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([_program("openssl"), *request.split(), "-keyout", pem, "-out", pem], check=True)
    scratch = "".join(
        f"{use}_temp_path {use};" for use in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    )
    # Under root, nginx's workers would otherwise be a user that cannot reach the folder.
    (folder / "nginx.conf").write_text(f"""
        daemon off; pid nginx.pid; {"user root;" if os.geteuid() == 0 else ""}
        events {{}}
        http {{
            access_log off; {scratch}
            server {{
                listen 127.0.0.1:{port} ssl; ssl_certificate site.pem; ssl_certificate_key site.pem;
                {locations}
            }}
        }}
    """)
    with _listening([program, "-e", "stderr", "-p", folder, "-c", "nginx.conf"], port):
        yield f"https://127.0.0.1:{port}"
