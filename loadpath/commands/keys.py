"""`loadpath keys`: the API keys of a service."""

from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from loadpath.commands.serve import DEFAULT_DATA, Data

if TYPE_CHECKING:
    from loadpath.workers.keys import KeyStore

keys = typer.Typer(help="Make, list and revoke the API keys of a service.", no_args_is_help=True)
Name = Annotated[str, typer.Argument(help="Whom or what the key is for.")]


@keys.command()
def create(name: Name, data: Data = DEFAULT_DATA) -> None:
    """Make a key and print it. From the first key on, the service asks everyone for one."""
    typer.echo(_key_store(data).create(name))
    typer.echo("Keep this key: only its hash is stored, so it cannot be shown again.", err=True)


@keys.command("list")
def list_keys(data: Data = DEFAULT_DATA) -> None:
    """List the keys. Logs name a key by the id in the first column."""
    for key in _key_store(data).all():
        made = datetime.fromtimestamp(key.created_at, UTC).date()
        typer.echo(f"{key.id}  {made}  {'revoked' if key.revoked_at else 'active '}  {key.name}")


@keys.command()
def replace(name: Name, data: Data = DEFAULT_DATA) -> None:
    """Print a new key that sees the same runs. The old one stops working at once."""
    typer.echo(_key_store(data).replace(name))


@keys.command()
def revoke(name: Name, data: Data = DEFAULT_DATA) -> None:
    """Revoke a key at once. Nobody sees its runs any more."""
    _key_store(data).revoke(name)
    typer.echo(f'Revoked "{name}".')


def _key_store(data: Path) -> "KeyStore":
    from loadpath.workers.config import read_config
    from loadpath.workers.stores import Stores

    return Stores(read_config(data)).keys
