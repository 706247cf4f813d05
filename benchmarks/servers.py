"""Clients of `uriel serve` and `uriel lsp`, for the benchmarks that edit."""

import http.client
import json
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from harness import uriel_path

Server = subprocess.Popen[bytes]


@contextmanager
def started(*arguments: str) -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as cache:
        command = [uriel_path(), *arguments, "--cache", cache]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
            try:
                yield process
            finally:
                process.kill()


class Page:
    def __init__(self, server: Server) -> None:
        self.address = urlsplit(server.stdout.readline().split()[1].decode())

    def check(self, path: Path, text: str, first: str = "") -> Iterator[dict[str, Any]]:
        """The events of a check, as they come."""
        body = {"path": str(path), "text": text, "first": first, "only": False}
        headers = {"Authorization": "Bearer " + self.address.query.removeprefix("token=")}
        connection = http.client.HTTPConnection(self.address.netloc)
        connection.request("POST", "/api/check", json.dumps(body), headers)
        return map(json.loads, connection.getresponse())


class Editor:
    def __init__(self, server: Server) -> None:
        self.server = server
        self.version = 0
        self.send("initialize", {}, id=0)

    def send(self, method: str, parameters: dict[str, Any], **more: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters, **more})
        self.server.stdin.write(f"Content-Length: {len(body)}\r\n\r\n{body}".encode())
        self.server.stdin.flush()

    def open(self, path: Path, text: str) -> list[Any]:
        """This and `change` wait for the end of the check, and give its diagnostics."""
        self.send("textDocument/didOpen", {"textDocument": {**self.next_version(path), "text": text}})
        return self.await_end_of_check()

    def change(self, path: Path, text: str) -> list[Any]:
        self.send("textDocument/didChange",
                  {"textDocument": self.next_version(path), "contentChanges": [{"text": text}]})
        return self.await_end_of_check()

    def close(self, path: Path) -> None:
        self.send("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def next_version(self, path: Path) -> dict[str, Any]:
        self.version += 1
        return {"uri": path.as_uri(), "version": self.version}

    def await_end_of_check(self) -> list[Any]:
        while True:
            length = int(self.server.stdout.readline().split()[1])
            message = json.loads(self.server.stdout.read(length + 2)).get("params") or {}
            if message.get("complete"):
                return message["diagnostics"]
