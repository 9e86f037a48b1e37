import io
import os
import re
import subprocess
import threading
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[3]
QUICK = dict(marker="titer", outcome="y", learner="glm", folds=1, thresholds=[1.0, 2.0])
TOKEN = "a-token-for-these-tests"


def need(present, what):
    if not present:
        (pytest.fail if os.environ.get("LIMEN_REQUIRE_ALL") else pytest.skip)(f"needs {what}")


def command(*words):
    return subprocess.run([ROOT / "limen", *map(str, words)], check=True, capture_output=True, text=True).stdout


def same_as_command(results, *words):
    printed = pd.read_csv(io.StringIO(command("analyze", *words, "--format=csv")), float_precision="round_trip")
    assert list(results.columns) == list(printed.columns)
    for name in ("threshold", "estimate", "se", "band_lower", "band_upper", "status"):
        pd.testing.assert_series_equal(results[name], printed[name], check_exact=True, check_dtype=False)


@pytest.fixture
def trial():
    random = np.random.default_rng(1)
    frame = pd.DataFrame({"age": random.uniform(20, 70, 600), "site": random.choice(["01", "1", "NA"], 600)})
    frame["titer"] = random.normal(1 + frame.age / 50, 1)
    frame["y"] = (random.random(600) < 0.4 - 0.05 * frame.titer).astype(int)
    return frame


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """The options that reach a server which wants a token and TLS: over HTTP, and over gRPC."""
    folder = tmp_path_factory.mktemp("server")
    key, certificate = folder / "key.pem", folder / "certificate.pem"
    subprocess.run(
        ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-keyout", key, "-out", certificate]
        + ["-subj", "/CN=limen.test", "-addext", "subjectAltName=DNS:limen.test"],
        check=True,
        capture_output=True,
    )
    words = [ROOT / "limen", "serve", "--port=0", f"--tls-key={key}", f"--tls-certificate={certificate}"]
    words += ["--http-port=0", f"--job-store={folder}/jobs"]
    environment = {**os.environ, "LIMEN_TOKEN": TOKEN}
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True, env=environment) as process:
        ports = (found[1] for line in process.stderr if (found := re.search(r"127\.0\.0\.1:(\d+)", line)))
        addresses = [f"https://127.0.0.1:{next(ports)}", f"127.0.0.1:{next(ports)}"]
        # A full pipe would stop the server.
        threading.Thread(target=process.stderr.read, daemon=True).start()
        yield [dict(server=url, token=TOKEN, tls_trust=certificate, tls_server_name="limen.test") for url in addresses]
        process.terminate()


@pytest.fixture
def gateway(served):
    return served[0]


@pytest.fixture
def server(served):
    return served[1]
