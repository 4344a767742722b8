"""Looks settings up in a parameter file. It is the program that judges the file."""

import codecs
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from .errors import InputError

DEEPEST_INCLUDE = 16
LARGEST_FILE = 1_000_000
BEFORE_COMMENT = re.compile(r"""(?:(?<!\w)"[^"]*"|(?<!\w)'[^']*'|[^#])*""")


@dataclass(frozen=True)
class Setting:
    path: tuple[str, ...]
    value: str
    comment: str
    folder: Path

    def is_named(self, name: str) -> bool:
        return same_name("/".join(self.path), name)


def same_name(first: str, second: str) -> bool:
    return "".join(first.lower().split()) == "".join(second.lower().split())


def unquoted(text: str) -> str:
    is_quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "\"'"
    return text[1:-1].replace(2 * text[0], text[0]) if is_quoted else text


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def decoded(content: bytes) -> str:
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return content.decode("utf-16" if is_utf16 else "utf-8-sig", "replace")


def statements(file: Path) -> Iterator[tuple[str, str, str]]:
    """The keyword, the rest and the comment of each line, with its continuations."""
    if not file.is_file() or file.stat().st_size > LARGEST_FILE:
        return
    pending = ""
    for line in re.split("[\r\n]\n?", decoded(file.read_bytes())):
        code = BEFORE_COMMENT.findall(line)[0]
        pending += code.strip()
        if pending.endswith("\\"):
            pending = pending[:-1]
        elif pending:
            keyword, *rest = pending.split(maxsplit=1)
            yield keyword.lower(), "".join(rest), line[len(code) + 1 :].strip()
            pending = ""


def read_settings(file: Path, parents: tuple[Path, ...] = ()) -> Iterator[Setting]:
    """In the file's order, with those of its includes. What cannot be read is left out."""
    if file.resolve() in parents or len(parents) > DEEPEST_INCLUDE:
        return
    section: tuple[str, ...] = ()
    for keyword, rest, comment in statements(file):
        if keyword == "subsection":
            section += (unquoted(rest),)
        elif keyword == "end":
            section = section[:-1]
        elif keyword == "set":
            name, _, value = rest.partition("=")
            yield Setting((*section, name.strip()), value.strip(), comment, file.parent)
        elif keyword == "include":
            for its in read_settings(path_in(file.parent, rest), (*parents, file.resolve())):
                yield Setting(section + its.path, its.value, its.comment, its.folder)


def path_in(folder: Path, text: str) -> Path:
    path = folder / unquoted(text)
    return path if path.exists() else folder / unquoted(text).replace("\\", "/")


def split_list(text: str) -> list[str]:
    """At the commas that no parentheses enclose."""
    items, depth = [""], 0
    for letter in text:
        depth += (letter == "(") - (letter == ")")
        if letter == "," and depth == 0:
            items.append("")
        else:
            items[-1] += letter
    return [item.strip() for item in items if item.strip()]


def split_constants(text: str) -> dict[str, str]:
    parts = (item.partition("=") for item in split_list(text))
    return {name.strip(): formula.strip() for name, _, formula in parts}


def with_constants(text: str, changes: Mapping[str, str]) -> str:
    """The value of `Constants`, with other formulas for some of them."""
    constants = split_constants(text)
    for name in changes:
        if name not in constants:
            known = f"It has {', '.join(constants)}." if constants else "It has none."
            raise InputError(f"There is no '{name}' among the file's Constants. {known}")
    return ", ".join(f"{name} = {changes.get(name, old)}" for name, old in constants.items())
