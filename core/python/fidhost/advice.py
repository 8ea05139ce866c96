"""Rewrites the command's advice, so that it names this package's arguments and not flags."""

import json
import keyword
import re
import shlex
from collections.abc import Callable, Iterable
from typing import Any

from .flags import FLAGS

_SWITCHES = {"drop_missing", "predict", "save_units"}
_NAMES = {flag: flag for flag in FLAGS | {"data", "new", "model", "plot"}} | {
    "col": "columns", "set": "options", "input": "inputs", "save_draws": "Result.draws", "fit": "Result.simulate",
}
# A word after one of these flags is its value, unless it is one with which the sentence goes on.
_TAKE_WORDS = {"by", "censoring", "config", "dates", "decimal", "event", "method", "missing", "model", "set", "side",
               "summary_rows", "table"}
_SENTENCE_WORDS = {"", "adds", "and", "are", "for", "gives", "is", "one", "or", "sets", "to"}

_PHRASES = {
    'for "(--[a-z-]+)" flag': r"for \1",
    "^unknown flag:": "unknown argument:",
    "--new (the new data)": r"\1",
    "ee fidhost [a-z ]*--help$": "ee help(fidhost.fit)",
    "ee fidhost models ([^ ]+)$": r'ee fidhost.models("\1")',
    "fidhost models lists": "fidhost.models() lists",
}
_HINT = re.compile(r"^ *(For more, add|Showing) .*|\(give your own with .*", re.MULTILINE)


def translate_fields(fields: dict[str, Any], own: Callable[[], Iterable[str]]) -> None:
    """Translates a result's notes and warnings, and the hints among its printed tables."""
    for name in "notes", "warnings":
        if fields.get(name):
            fields[name] = [translate(text, own) for text in fields[name]]
    if "text" in fields:
        fields["text"] = _HINT.sub(lambda hint: translate(hint[0], own), fields["text"])


def translate(text: str, own: Callable[[], Iterable[str]] = list) -> str:
    """Translates a message. What it quotes, a formula that it points into, and the caller's texts that
    own lists stay as they are."""
    for phrase, replacement in _PHRASES.items():
        text = re.sub(phrase, replacement, text, count=1)
    if "--" not in text:
        return text
    repeated = {part for part in own() if part and part in text}
    kept = _any_of(part for part in repeated if re.search('--|"', part)) + r'|"(?:[^"\\]|\\.)*"|`[^`]*`|\n  .*\n +\^'
    value = rf"""'(?:'\\''|[^'])*'|{_any_of(repeated)}(?=[,;:.)]*(?:\s|$))|(?!--)[^\s"`]*[^\s"`,;:.)](?:,?\.\.\.)?"""
    pattern = rf"{kept}|(?<![^\s(])--([a-z][a-z-]*)(?=[\s,;:.)]|$)(?: ({value}))?( (?=--))?"

    def rewrite(found: re.Match[str]) -> str:
        flag = (found[1] or "").replace("-", "_")
        return _argument(flag, found[2] or "", found[3] or "", repeated) if flag in _NAMES else found[0]

    return re.sub(pattern, rewrite, text).replace('"}, columns={', '", ')


def _any_of(texts: Iterable[str]) -> str:
    """Returns a pattern that matches the longest of some texts."""
    return "(?:" + "".join(re.escape(text) + "|" for text in sorted(texts, key=len, reverse=True)) + "(?!))"


def _argument(flag: str, word: str, gap: str, own: set[str]) -> str:
    """Rewrites a flag, the word after it, which may be its value, and any gap before another flag."""
    is_value = word in own or re.search("^[-0-9A-Z']|=", word) or flag in _TAKE_WORDS and word not in _SENTENCE_WORDS
    if flag in _SWITCHES or not is_value:
        return (f"{flag}=True" if flag in _SWITCHES else f"`{_NAMES[flag]}`") + (word and f" {word}") + gap
    if re.fullmatch(r"'(?:'\\''|[^'])*'", word) and word not in own:
        word = shlex.split(word)[0]
    return _with_value(flag, word) + (gap and ", ")


def _with_value(flag: str, word: str) -> str:
    name = _NAMES[flag]
    key, _, value = word.partition("=")
    if word == "FILE":
        return f"`{name}`"
    if flag == "model":
        return f"the model {_quoted(word)}"
    if flag == "set" and key.isidentifier() and key not in _NAMES.values():
        key += "_" if keyword.iskeyword(key) else ""
        return f"{key}={_literal(value)}" if value else f"`{key}`"
    if flag in ("col", "input", "set"):
        return f"{name}={{{_quoted(key)}: {_quoted(value) if flag == 'col' else _literal(value)}}}"
    return f"{name}={_literal(word)}"


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _literal(text: str) -> str:
    return text if re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?(e[-+]?[0-9]+)?|\.\.\.", text) else _quoted(text)
