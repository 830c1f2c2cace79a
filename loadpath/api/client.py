"""A client of the service, for `loadpath submit`. It sits out a full queue and a restart of the API."""

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any
from urllib.parse import quote

import httpx

from loadpath.model.errors import InputError

_TRY_AGAIN = (429, 502, 503, 504)
_PAUSE_SECONDS = 0.5


class Client:
    def __init__(self, url: str, key: str | None, seconds: float, progress: Callable[[str], None]) -> None:
        key = (key or "").strip()
        if not (key.isascii() and key.isprintable()):
            raise InputError("The key holds characters that no key has. Copy it again.")
        try:
            headers = {"Authorization": f"Bearer {key}"} if key else {}
            self._http = httpx.Client(base_url=url, headers=headers, timeout=httpx.Timeout(120, connect=10))
        except httpx.InvalidURL as error:
            raise InputError(f"--url: {error}.") from None
        self.url = str(self._http.base_url.copy_with(userinfo=b"")).rstrip("/")
        self._seconds, self._deadline = seconds, time.monotonic() + seconds
        self._progress = progress
        self._answered = False

    def close(self) -> None:
        self._http.close()

    def check(self, files: Sequence[tuple[str, Path]], fields: Mapping[str, str | None]) -> dict[str, Any]:
        """Uploads, waits, and returns the run once it is done."""
        self._json("GET", "/v1/runs?limit=1")  # a wrong address or key shows before a long upload
        self._progress("Uploading")
        with ExitStack() as opened:
            try:
                parts = [(role, (path.name, opened.enter_context(path.open("rb")))) for role, path in files]
            except OSError as error:
                raise InputError(f"{error.filename}: cannot be read ({error.strerror}).") from None
            run = self._json("POST", "/v1/runs", files=parts, data={k: v for k, v in fields.items() if v})
        while run["state"] in ("queued", "running"):
            self._progress(run["progress"]["stage"])
            self._pause(f"Run {run['id']} is still {run['state']}")
            run = self._json("GET", f"/v1/runs/{run['id']}")
        if run["state"] != "done":
            raise InputError(run["error"]["cause"] if run["error"] else f"Run {run['id']} was cancelled.")
        return run

    def download(self, run_id: str, name: str) -> bytes:
        return self._send("GET", f"/v1/runs/{run_id}/files/{quote(name, safe='')}").content

    def _json(self, method: str, path: str, **content: Any) -> dict[str, Any]:
        try:
            return dict(self._send(method, path, **content).json())
        except InputError:
            raise
        except (ValueError, TypeError):
            raise InputError(f"{self.url} does not answer as a Loadpath service does. Check --url.") from None

    def _send(self, method: str, path: str, **content: Any) -> httpx.Response:
        while True:
            try:
                response = self._http.request(method, path, **content)
            except httpx.RequestError as error:
                trouble = f"{self.url} does not answer ({str(error) or type(error).__name__})"
                if not self._answered:
                    raise InputError(f"{trouble}. Check --url, or start `loadpath serve`.") from None
            else:
                self._answered = True
                if response.is_success:
                    return response
                trouble = _refusal(response)
                if response.status_code not in _TRY_AGAIN:
                    raise InputError(f"{trouble}.")
            self._progress("Waiting for the service")
            self._pause(trouble, 4 * _PAUSE_SECONDS)

    def _pause(self, why: str, seconds: float = _PAUSE_SECONDS) -> None:
        if time.monotonic() > self._deadline:
            raise InputError(f"{why}. Gave up after the --timeout of {self._seconds:g} s.")
        time.sleep(seconds)


def _refusal(response: httpx.Response) -> str:
    if response.status_code == 401:
        return "The service needs a valid key. Put it in LOADPATH_KEY"
    if response.headers.get("content-type") == "application/problem+json":
        return f"The service refused: {response.json()['detail'].rstrip('.')}"
    return f"The service answered {response.status_code} {response.reason_phrase}. Check --url"
