"""Adds to the package what is made from the rest of the project: the engine, and the contracts' stubs."""

import platform
import re
import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
CONTRACTS = ROOT / "proto/src/main/protobuf"
# Later releases write code that refuses the older runtimes that distributions ship.
PROTOC = "3.21.12"
RPC = re.compile(r"rpc (\w+)\((stream )?(\w+)\) returns \((stream )?(\w+)\)")


def fetch_protoc(folder: Path) -> Path:
    system = {"Linux": "linux", "Darwin": "osx"}[platform.system()]
    machine = "aarch_64" if platform.machine() in ("arm64", "aarch64") else "x86_64"
    artifact = f"-Dartifact=com.google.protobuf:protoc:{PROTOC}:exe:{system}-{machine}"
    subprocess.run(
        ["mvn", "-B", "-q", "-N", "dependency:copy", artifact, f"-DoutputDirectory={folder}"], cwd=ROOT, check=True
    )
    (protoc,) = folder.glob("protoc-*")
    protoc.chmod(0o755)
    return protoc


def service_stubs(contract: Path) -> str:
    """What gRPC's own plugin would write for clients. Maven has no build of that plugin."""
    lines = [f"from limen.v1 import {contract.stem}_pb2 as messages"]
    for service, body in re.findall(r"^service (\w+) \{(.*?)^\}", contract.read_text("utf-8"), re.S | re.M):
        lines += ["", "", f"class {service}Stub:", "    def __init__(self, channel):"]
        for name, sends, request, receives, response in RPC.findall(body):
            kind = "_".join("stream" if streams else "unary" for streams in (sends, receives))
            lines.append(
                f"        self.{name} = channel.{kind}('/limen.v1.{service}/{name}', "
                f"messages.{request}.SerializeToString, messages.{response}.FromString)"
            )
    return "\n".join(lines) + "\n"


class BuildWithEngine(build_py):  # type: ignore[misc]
    def run(self) -> None:
        if not CONTRACTS.is_dir():
            raise SystemExit("limen builds only inside its repository; install the wheel, or from the git URL")
        super().run()
        out = Path(self.build_lib).resolve()
        shutil.rmtree(out / "limen/java", ignore_errors=True)
        subprocess.run([ROOT / "clients/stage-engine", out / "limen/java"], check=True)
        contracts = sorted(CONTRACTS.glob("limen/v1/*.proto"))
        with tempfile.TemporaryDirectory() as scratch:
            protoc = fetch_protoc(Path(scratch))
            own = Path(scratch, "limen/v1/status.proto")
            own.parent.mkdir(parents=True)
            shutil.copy(HERE / "status.proto", own)
            # Maven's protoc comes without the well-known types, but the engine's library has them.
            (runtime,) = (out / "limen/java/lib").glob("protobuf-java-[0-9]*.jar")
            with zipfile.ZipFile(runtime) as jar:
                jar.extract("google/protobuf/timestamp.proto", scratch)
            outputs = [f"--python_out={out}", f"--pyi_out={out}"]
            subprocess.run([protoc, f"-I{CONTRACTS}", f"-I{scratch}", *outputs, *contracts, own], check=True)
        (out / "limen/v1/__init__.py").touch()
        for contract in contracts:
            if RPC.search(contract.read_text("utf-8")):
                (out / f"limen/v1/{contract.stem}_pb2_grpc.py").write_text(service_stubs(contract))


setup(cmdclass={"build_py": BuildWithEngine})
