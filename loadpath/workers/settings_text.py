"""A run's settings as the text that its user wrote. The API calls these in a child process."""

import re
import tomllib
from contextlib import suppress

from loadpath.checks.codes.national import load_code
from loadpath.ingest.files import decode, is_in_another_code_page, tidy, wide_encoding
from loadpath.ingest.settings_file import parse_settings
from loadpath.kinds import kinds_left_out
from loadpath.model.errors import InputError
from loadpath.model.settings import Settings
from loadpath.workers.records import Options
from loadpath.workers.toml_edit import with_values


def checked(data: bytes) -> str:
    """The file as text. Raises `InputError` for every fault that shows without a model."""
    if not wide_encoding(data) and is_in_another_code_page(data):  # its names and comments would be kept garbled
        raise InputError("loadpath.toml is in a code page that it does not name. Save it as UTF-8.")
    settings = parse_settings(data)
    load_code(settings.code, settings.consequence_class, settings.national)
    kinds_left_out(settings)
    return _text(data)


def in_force(data: bytes, options: Options) -> str:
    """The file with the upload's code and loads written into it. A file with a fault is left as it is, to be mended."""
    text = _text(data)
    with suppress(InputError):
        parse_settings(data)
        values = tomllib.loads(text)
        for key, value in options.overrides().items():
            table = values if key in Settings.model_fields else values.setdefault("loads", {})
            table[key] = value
        return with_values(text, values)
    return text


def still_needed(data: bytes, options: Options) -> str:
    """As JSON, the options without the code and loads that this file states itself."""
    with suppress(InputError):
        settings = parse_settings(data)
        stated = (settings.model_fields_set | settings.loads.model_fields_set) & options.overrides().keys()
        options = options.model_copy(update=dict.fromkeys(stated))
    return options.model_dump_json()


def edited(data: bytes, options: Options, wanted: bytes) -> str:
    """The settings in force, changed to hold the values of the file `wanted`."""
    text, values = in_force(data, options), tomllib.loads(checked(wanted))
    try:
        parse_settings(text.encode())
    except InputError:
        return _text(wanted)
    if "code" not in tomllib.loads(text) and values.get("code") == Settings().code:  # results always state it
        del values["code"]
    return with_values(text, values)


def _text(data: bytes) -> str:
    return re.sub(r"\r(?!\n)", "\n", tidy(decode(data))).rstrip("\x1a")
