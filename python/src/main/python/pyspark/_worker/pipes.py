"""`RDD.pipe`."""

import shlex
import subprocess
import threading
from collections.abc import Iterator
from typing import IO, Any, cast


def pipe(command: str, variables: dict[str, str], checks_code: bool, records: Iterator[Any]) -> Iterator[str]:
    process = subprocess.Popen(shlex.split(command), env=variables, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    failures: list[BaseException] = []

    def feed() -> None:
        try:
            with cast(IO[bytes], process.stdin) as sink:
                for record in records:
                    sink.write(str(record).rstrip("\n").encode() + b"\n")
        except BrokenPipeError:
            pass  # The command needs no more.
        except BaseException as failure:
            failures.append(failure)

    feeder = threading.Thread(target=feed, daemon=True)
    feeder.start()
    try:
        for line in cast(IO[bytes], process.stdout):
            yield line.rstrip(b"\n").decode()
        feeder.join()
        code = process.wait()
    finally:
        process.kill()
    if failures:
        raise failures[0]
    if checks_code and code != 0:
        raise RuntimeError(f"The command of pipe, {command}, exited with code {code}.")
