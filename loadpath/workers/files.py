"""The file store: any fsspec file system. Paths are made of our own ids and numbers alone."""

import os
import shutil
from contextlib import suppress
from pathlib import Path
from typing import IO

import fsspec
from fsspec.implementations.local import LocalFileSystem

from loadpath.model.errors import InputError

CHUNK = 2**20


class FileStore:
    def __init__(self, url: str) -> None:
        try:
            self._fs, root = fsspec.core.url_to_fs(url)
            self._root = root.rstrip("/")
            self._fs.makedirs(self._root, exist_ok=True)
        except (ImportError, ValueError, OSError) as error:
            raise InputError(f"Cannot use the file store (LOADPATH_STORE_URL): {error}") from None

    def open(self, path: str) -> IO[bytes]:
        file: IO[bytes] = self._fs.open(self._full(path), "rb")
        return file

    def write(self, path: str, source: IO[bytes]) -> None:
        self._fs.makedirs(self._full(path).rpartition("/")[0], exist_ok=True)
        with self._fs.open(self._full(path), "wb") as target:
            shutil.copyfileobj(source, target, CHUNK)

    def copy(self, source: str, path: str) -> None:
        """Stored files never change, so on a disk the copy is a link that takes no room."""
        self._fs.makedirs(self._full(path).rpartition("/")[0], exist_ok=True)
        if isinstance(self._fs, LocalFileSystem):
            with suppress(OSError):  # not every disk has links
                return os.link(self._full(source), self._full(path))
        with self.open(source) as content:
            return self.write(path, content)

    def fetch(self, path: str, target: Path) -> Path:
        target.parent.mkdir(parents=True, exist_ok=True)
        self._fs.get_file(self._full(path), str(target))
        return target

    def put_folder(self, source: Path, folder: str) -> None:
        for file in source.iterdir():
            with file.open("rb") as content:
                self.write(f"{folder}/{file.name}", content)

    def remove(self, folder: str) -> None:
        with suppress(FileNotFoundError):
            self._fs.rm(self._full(folder), recursive=True)

    def ping(self) -> None:
        self._fs.makedirs(self._root, exist_ok=True)
        self._fs.exists(self._root)

    def _full(self, path: str) -> str:
        return f"{self._root}/{path}"
