"""API keys. A key is 256 random bits, so a plain SHA-256 of it is safe to store."""

import hashlib
import secrets
import time
from typing import NamedTuple

from sqlalchemy import insert, select, update

from loadpath.model.errors import InputError
from loadpath.workers.database import Database
from loadpath.workers.tables import keys


class Key(NamedTuple):
    id: str
    name: str
    created_at: float
    revoked_at: float | None


class KeyStore:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._in_use = False

    def create(self, name: str) -> str:
        """Returns the key, which is not stored and cannot be shown again."""
        if not name.strip() or not name.isprintable():
            raise InputError("A key needs a name of printable characters.")
        secret = _new_secret()
        row = {"id": secrets.token_hex(6), "name": name, "digest": _digest(secret), "created_at": time.time()}
        with self._database.write(alone=True) as db:
            if db.scalar(select(keys.c.id).where(keys.c.name == name, keys.c.revoked_at.is_(None))):
                raise InputError(f'There is a key named "{name}" already. Revoke it, or choose another name.')
            db.execute(insert(keys).values(row))
        return secret

    def replace(self, name: str) -> str:
        """Returns a new key for the same runs."""
        secret = _new_secret()
        self._change(name, digest=_digest(secret))
        return secret

    def revoke(self, name: str) -> None:
        self._change(name, revoked_at=time.time())

    def all(self) -> list[Key]:
        with self._database.read() as db:
            return [Key(*row) for row in db.execute(select(*keys.c[Key._fields]).order_by(keys.c.created_at))]

    def owner_of(self, secret: str) -> str | None:
        with self._database.read() as db:
            return db.scalar(select(keys.c.id).where(keys.c.digest == _digest(secret), keys.c.revoked_at.is_(None)))

    def in_use(self) -> bool:
        """Revoked keys count: revoking the last key must not open the service to all."""
        self._in_use = self._in_use or bool(self.all())
        return self._in_use

    def _change(self, name: str, **values: str | float) -> None:
        named = update(keys).where(keys.c.name == name, keys.c.revoked_at.is_(None))
        with self._database.write() as db:
            if not db.execute(named.values(values)).rowcount:
                raise InputError(f'No active key is named "{name}". See `loadpath keys list`.')


def _new_secret() -> str:
    return f"lp_{secrets.token_urlsafe(32)}"


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
