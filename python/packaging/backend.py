"""Builds the wheel from what Maven makes: the package as workers get it, and the archive's scripts and jars."""

import base64
import hashlib
import re
import shutil
import subprocess
import tarfile
import zipfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

METADATA = """\
Metadata-Version: 2.1
Name: quickmatch
Version: {}
Summary: PySpark's RDD API on the Quickmatch engine. It needs Java 17 or later, and bash.
License: Apache-2.0
Requires-Python: >=3.10
Requires-Dist: py4j>=0.10.9.7,<0.11
"""
WHEEL = "Wheel-Version: 1.0\nGenerator: quickmatch\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
SCRIPT = """\
#!python
import os, sys, pyspark
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
os.execv(os.path.join(os.path.dirname(pyspark.__file__), "home", "bin", "{name}"), sys.argv)
"""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    if shutil.which("mvn") is None:
        raise SystemExit("Building Quickmatch needs a JDK, and Maven (mvn) on PATH.")
    subprocess.run(
        ["mvn", "-B", "-q", "package", "-Dmaven.test.skip", "-pl", "distribution", "-am"], cwd=ROOT, check=True
    )
    return pack(Path(wheel_directory))


def pack(folder: Path) -> str:
    """Needs Maven's outputs."""
    version = re.findall(r"<version>(.+?)</version>", (ROOT / "pom.xml").read_text())[0]
    name, record = f"quickmatch-{version}-py3-none-any.whl", f"quickmatch-{version}.dist-info/RECORD"
    lines = [f"{record},,"]
    with zipfile.ZipFile(folder / name, "w") as wheel:
        for path, content in _files(version):
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (0o100755 if content.startswith(b"#!") else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_STORED if path.endswith(".jar") else zipfile.ZIP_DEFLATED)
            digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
            lines.append(f'"{path}",sha256={digest},{len(content)}')
        wheel.writestr(record, "\n".join(lines))
    return name


def _files(version: str) -> Iterator[tuple[str, bytes]]:
    built = ROOT / "python/target/classes/python"
    for file in sorted((built / "pyspark").rglob("*")):
        if file.is_file() and "__pycache__" not in file.parts:
            yield file.relative_to(built).as_posix(), file.read_bytes()
    with tarfile.open(ROOT / f"distribution/target/quickmatch-{version}.tar.gz") as archive:
        for member in archive:
            path = member.name.partition("/")[2]
            if re.match(r"bin/(?!spark-shell|run-example)|conf/|licenses/|LICENSE|jars/(?!(scala-)?shell/)", path) and (
                content := archive.extractfile(member)
            ):
                yield f"pyspark/home/{path}", content.read()
    yield "_quickmatch_guard.py", (ROOT / "python/packaging/_quickmatch_guard.py").read_bytes()
    yield "quickmatch.pth", b"import _quickmatch_guard\n"
    for script in ("spark-submit", "pyspark"):
        yield f"quickmatch-{version}.data/scripts/{script}", SCRIPT.format(name=script).encode()
    yield f"quickmatch-{version}.dist-info/METADATA", METADATA.format(version).encode()
    yield f"quickmatch-{version}.dist-info/WHEEL", WHEEL.encode()
