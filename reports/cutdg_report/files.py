"""Reads versioned JSON, and writes a set of files whole or not at all."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from .errors import BadInput, Environment


def read_json(path: Path, form: str | None = None, version: int = 1) -> dict[str, Any]:
    """The object in a file. Given a form, it must have that "format" and no newer "version"."""
    try:
        data = json.loads(path.read_bytes())
    except (FileNotFoundError, NotADirectoryError, IsADirectoryError) as error:
        raise BadInput(f"cannot read {path}: {error.strerror}") from error
    except OSError as error:
        raise Environment(f"cannot read {path}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise BadInput(f"{path} is damaged: {error}") from error
    if not isinstance(data, dict) or (form and data.get("format") != form):
        raise BadInput(f"{path} is not a {form or 'cutdg'} file")
    if form and not isinstance(data.get("version"), int):
        raise BadInput(f"{path} is damaged: it has no version")
    if form and data["version"] > version:
        raise BadInput(
            f"{path} has format version {data['version']}, and this cutdg reads up to "
            f"version {version}; use a newer cutdg"
        )
    return data


@contextlib.contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Reports a missing or mistyped field, met inside the block, as damage to that file."""
    try:
        yield
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)
        raise BadInput(f"{path} is damaged: {cause}") from error


def publish(folder: Path, files: Mapping[str, str | bytes]) -> None:
    """Writes files, named relative to the folder. None is replaced until all are on disk."""
    staged: dict[Path, Path] = {}
    path = folder
    try:
        for name, content in files.items():
            path = folder / name
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise Environment(f"cannot write {path}: it is a folder")
            staged[path] = path.with_name(f".{path.name}.{os.getpid()}")
            staged[path].write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        raise Environment(f"cannot write {path}: {error.strerror}") from error
    finally:
        for temporary in staged.values():
            with contextlib.suppress(OSError):
                temporary.unlink()
