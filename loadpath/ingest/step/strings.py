"""Text and numbers as ISO 10303-21 writes them."""

import re

_ESCAPE = re.compile(
    r"\\X2\\(?P<wide>(?:[0-9A-Fa-f]{4})*)\\X0\\|\\X4\\(?P<wider>(?:[0-9A-Fa-f]{8})*)\\X0\\"
    r"|\\X\\(?P<byte>[0-9A-Fa-f]{2})|\\S\\(?P<upper>[ -~])|\\P[A-I]\\|(?P<backslash>\\)\\"
)


def quote(text: str) -> str:
    return "'" + escape(text.replace("\\", "\\\\").replace("'", "''")) + "'"


def real(value: float, figures: int = 9) -> str:
    """STEP wants a decimal point in every real."""
    mantissa, mark, exponent = f"{value:.{figures}G}".partition("E")
    return f"{mantissa}{'' if '.' in mantissa else '.'}{mark}{exponent}"


def escape(text: str) -> str:
    """Spells out whatever is not printable ASCII."""
    if text.isascii() and text.isprintable():
        return text
    return re.sub(r"[^ -~]", lambda match: _escaped(ord(match[0])), text)


def unquote(quoted: bytes) -> str:
    """A backslash that starts no escape, as in a Windows path, stays as it is."""
    text = quoted[1:-1].translate(None, b"\r\n").decode().replace("''", "'")
    return _ESCAPE.sub(_unescaped, text) if "\\" in text else text


def _escaped(code: int) -> str:
    return f"\\X2\\{code:04X}\\X0\\" if code < 0x10000 else f"\\X4\\{code:08X}\\X0\\"


def _unescaped(match: re.Match[str]) -> str:
    match match.lastgroup:
        case "wide":
            return bytes.fromhex(match["wide"]).decode("utf-16-be", errors="replace")
        case "wider":
            return bytes.fromhex(match["wider"]).decode("utf-32-be", errors="replace")
        case "byte":
            return chr(int(match["byte"], 16))
        case "upper":
            return chr(ord(match["upper"]) + 128)
    return match["backslash"] or ""
