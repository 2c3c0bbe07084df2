"""Reads the YAML files that labs write, and reports a mistake by file, field and fix."""

import difflib
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_args

import yaml
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError, model_validator
from pydantic_core import ErrorDetails

from decoder.classes import class_name
from decoder.messages import Message, UserError

VERSION = 1
MAX_BYTES = 256 * 1024
MAX_DEPTH = 20
MAX_NODES = 20_000  # counted with aliases expanded


def _by_language(value: object) -> object:
    """YAML reads a bare 7 as a number and a bare Yes or No as a truth value. As text they are what was typed."""

    def typed(item: object) -> object:
        if isinstance(item, bool):
            return "Yes" if item else "No"
        return str(item) if isinstance(item, int | float) else item

    if isinstance(value, dict):
        return {str(code).lower(): typed(item) for code, item in value.items()}
    return {"en": typed(value)} if isinstance(value, str | int | float) else value


Text = Annotated[
    dict[str, Annotated[str, StringConstraints(max_length=1000)]],
    BeforeValidator(_by_language),
    Field(min_length=1),
]
"""Text by language code. A plain string counts as English."""

Keyword = BeforeValidator(lambda value: class_name(value) if isinstance(value, str) else value)
"""Lets a name be typed in any letter case, with spaces or hyphens."""

Name = Annotated[str, StringConstraints(min_length=1, max_length=60), Keyword]


class Mistake(UserError, ValueError):
    """What a validator raises. Its text starts with the field."""


class Section(BaseModel):
    """A mapping in a YAML file. Field names may be typed in any letter case; an unknown one is a mistake."""

    model_config = ConfigDict(extra="forbid", frozen=True, populate_by_name=True, allow_inf_nan=False)

    @model_validator(mode="before")
    @classmethod
    def _spell_fields(cls, value: object) -> object:
        return {class_name(str(key)): item for key, item in value.items()} if isinstance(value, dict) else value


class Document(Section):
    """A whole YAML file."""

    version: int = Field(VERSION, ge=1)


D = TypeVar("D", bound=Document)


def load(path: Path, kind: type[D]) -> D:
    """Read and validate a file, or raise `UserError`."""
    try:
        with path.open("rb") as file:
            return parse(file.read(MAX_BYTES + 1), kind, str(path))
    except OSError as error:
        raise UserError("Cannot read {file}: {reason}. Check the path.", file=path, reason=error.strerror) from error


def parse(raw: bytes, kind: type[D], file: str) -> D:
    if len(raw) > MAX_BYTES:
        raise UserError("{file} is over {limit} kB. Split it or shorten it.", file=file, limit=MAX_BYTES // 1024)
    content = _content(_decode(raw, file), file)
    if not isinstance(content, dict):
        raise UserError("{file} holds no fields. Write one `field: value` a line.", file=file)
    version = next((item for key, item in content.items() if str(key).lower() == "version"), VERSION)
    if isinstance(version, int) and version > VERSION:
        raise UserError("{file} is from a newer Mindlane (version {n}). Update Mindlane.", file=file, n=version)
    try:
        return kind.model_validate(content)
    except ValidationError as error:
        first = min(error.errors(), key=lambda details: details["type"] != "extra_forbidden")
        raise _explain(first, kind, file) from error


def _decode(raw: bytes, file: str) -> str:
    if raw.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        encoding = "utf-32"
    elif raw.startswith((b"\xff\xfe", b"\xfe\xff")):
        encoding = "utf-16"
    elif b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        return raw.decode(encoding).replace("\xa0", " ")  # pasted text brings no-break spaces
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise UserError("{file}, line {line}: unknown encoding. Save it as UTF-8.", file=file, line=line) from error


def _content(text: str, file: str) -> object:
    try:
        _check_size(text, file)
        _check_repeats(yaml.compose(text, yaml.SafeLoader), file)
        return yaml.safe_load(text)
    except (yaml.YAMLError, ValueError, KeyError, AttributeError, IndexError) as error:  # bad tags raise the last four
        mark = getattr(error, "problem_mark", None)
        raise UserError(
            "{file}, line {line}: {problem}. Indent with spaces, and put quotes around text that has a colon.",
            file=file,
            line=mark.line + 1 if mark else "?",
            problem=getattr(error, "problem", None) or str(error).partition("\n")[0],
        ) from error


def _check_size(text: str, file: str) -> None:
    """Refuse deep nesting and alias bombs from the parser's events, before anything is built."""
    anchors: dict[str, int] = {}
    opened: list[tuple[str | None, int]] = []
    nodes = 0
    for event in yaml.parse(text, yaml.SafeLoader):
        if isinstance(event, yaml.AliasEvent):
            nodes += MAX_NODES if any(event.anchor == name for name, _ in opened) else anchors.get(str(event.anchor), 1)
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            anchors[anchor or ""] = nodes - before
        elif isinstance(event, yaml.NodeEvent):
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append((event.anchor, nodes))
            nodes += 1
        if nodes > MAX_NODES or len(opened) > MAX_DEPTH:
            raise UserError(
                "{file} has over {nodes} values or over {depth} levels of nesting. Simplify it.",
                file=file,
                nodes=MAX_NODES,
                depth=MAX_DEPTH,
            )


def _check_repeats(root: yaml.Node | None, file: str) -> None:
    """YAML lets a repeated field silently replace the first."""
    waiting = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, yaml.SequenceNode):
            waiting += node.value
        elif isinstance(node, yaml.MappingNode):
            seen = set()
            for key, value in node.value:
                name = class_name(key.value) if isinstance(key.value, str) else id(key)
                if name in seen:
                    line = key.start_mark.line + 1
                    raise UserError(
                        "{file}, line {line}: {key} is given twice. Keep one.", file=file, line=line, key=name
                    )
                seen.add(name)
                waiting.append(value)


def _explain(details: ErrorDetails, kind: type[Document], file: str) -> UserError:
    field = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in details["loc"]).lstrip(".")
    if details["type"] == "missing":
        return UserError("{file}: {field} is missing. Add it.", file=file, field=field)
    if details["type"] == "extra_forbidden":
        close = difflib.get_close_matches(str(details["loc"][-1]), set(_field_names(kind)) - {details["loc"][-1]}, 1)
        if close:
            return UserError("{file}: {field} is unknown. Did you mean {name}?", file=file, field=field, name=close[0])
        return UserError("{file}: {field} is unknown. Remove it.", file=file, field=field)
    if isinstance(own := details.get("ctx", {}).get("error"), Mistake):
        return UserError("{file}: {problem}", file=f"{file}: {field}" if field else file, problem=own.message)
    value = repr(details["input"])[:40]
    return UserError("{file}: {field} is {value}. {fix}", file=file, field=field, value=value, fix=_fix(details))


def _fix(details: ErrorDetails) -> Message:
    limits = details.get("ctx", {})
    limit = (
        next(iter(limits.values()), None)
        if "_than" in details["type"]
        else limits.get("min_length", limits.get("max_length"))
    )
    fixes = {  # by a part of pydantic's name for the error
        "greater_than_equal": Message("Make it {limit} or more.", limit=limit),
        "greater_than": Message("Make it over {limit}.", limit=limit),
        "less_than_equal": Message("Make it {limit} or less.", limit=limit),
        "too_short": Message("Its length must be {limit} or more.", limit=limit),
        "too_long": Message("Its length must be {limit} or less.", limit=limit),
        "int_": Message("Write a whole number."),
        "float_|finite_": Message("Write a number, with a point for decimals."),
        "bool_": Message("Write true or false."),
        "string_type": Message("Write it as text, in quotes."),
        "tuple_type|list_type": Message("Write a list, such as [a, b]."),
        "dict_type|model_type": Message("Write its fields under it, one `field: value` a line."),
        "enum|literal_": Message("Write one of: {known}.", known=limits.get("expected", "").replace(" or ", ", ")),
    }
    known = (fix for pattern, fix in fixes.items() if re.search(pattern, details["type"]))
    return next(known, Message("Correct it: {reason}.", reason=details["msg"]))


def _field_names(annotation: Any) -> Iterator[str]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield field.alias or name
            yield from _field_names(field.annotation)
    for argument in get_args(annotation):
        yield from _field_names(argument)
