"""Split a formula into numbers, names and signs, in their many spellings."""

import math
import re
from dataclasses import dataclass

from centrode.formula.jets import FUNCTIONS
from centrode.messages import DesignError, quoted, say

MAX_LENGTH = 1000
MAX_NUMBER = 1e9

_VARIABLES = {"t": ("t", "φ", "ϕ", "phi", "θ", "ϑ", "theta"), "x": ("x",)}
_FUNCTIONS = {name: name for name in (*FUNCTIONS, "min", "max")} | {
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
    "arctg": "atan",
    "tg": "tan",
    "ctg": "cot",
    "log": "ln",
    "lg": "log10",
}
_GREEK = ("alpha", "beta", "gamma", "delta", "epsilon", "lambda", "omega", "sigma")
_SIGNS = {sign: sign for sign in "+-*/^(),|°"} | {
    **dict.fromkeys("−–—", "-"),
    **dict.fromkeys("·⋅∙×∗•", "*"),
    **dict.fromkeys("÷⁄", "/"),
    **dict.fromkeys("[{", "("),
    **dict.fromkeys("]}", ")"),
}
_RAISED = dict(zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-", strict=True))
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")

_NAMING = re.compile(r"\s*\w{1,12}[′']?\s*(\(\s*\w{1,8}\s*\))?\s*:?=(\s*\w{1,8}\s*->)?")
_NUMBER = re.compile(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_COMMA_NUMBER = re.compile(r"[0-9]+,[0-9]+")
_POWER = re.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_MODULE = re.compile(r"(np|numpy|math|Math)\.(?=[A-Za-z])")
_WORD = re.compile(r"[A-Za-zΑ-Ωα-ωϕϑ]+")
_SUBSCRIPT = re.compile(r"_?[0-9₀-₉]{1,3}")


@dataclass(frozen=True)
class Token:
    """`kind` is number, variable, letter, function, end, or the sign itself."""

    kind: str
    position: int
    name: str = ""
    value: float = 0.0


def body_span(text: str) -> tuple[int, int]:
    """Where the expression lies, without a leading `Phi :=` and Maple's closing `;`."""
    naming = _NAMING.match(text)
    start = naming.end() if naming else 0
    return start, max(start, len(text.rstrip().rstrip(";:")))


def tokenize(text: str, variable: str) -> list[Token]:
    if len(text) > MAX_LENGTH:
        raise DesignError(
            say(
                "The formula has {count} characters. Shorten it to {limit} or fewer.",
                count=len(text),
                limit=MAX_LENGTH,
            ),
            position=MAX_LENGTH,
        )
    at, end = body_span(text)
    text = text[:end]
    tokens: list[Token] = []
    takes_commas = [False]
    while at < end:
        character, after = text[at], at + 1
        comma_number = None if takes_commas[-1] else _COMMA_NUMBER.match(text, at)
        if match := comma_number or _NUMBER.match(text, at):
            tokens.append(_number(match[0].replace(",", "."), at))
            after = match.end()
        elif match := _POWER.match(text, at):
            tokens += [Token("^", at), _number("".join(map(_RAISED.__getitem__, match[0])), at)]
            after = match.end()
        elif match := _MODULE.match(text, at):
            after = match.end()
        elif text.startswith(("atan2", "arctan2"), at) and "," in text:
            raise _unknown_name("atan2", at)
        elif match := _WORD.match(text, at):
            names, after = _split_word(text, at, match.end(), variable)
            tokens += names
        elif text.startswith("**", at):
            tokens.append(Token("^", at))
            after += 1
        elif character == "√":
            tokens.append(Token("function", at, "sqrt"))
        elif sign := _SIGNS.get(character):
            if sign == "(":
                takes_commas.append(bool(tokens) and tokens[-1].name in ("min", "max"))
            elif sign == ")" and len(takes_commas) > 1:
                takes_commas.pop()
            tokens.append(Token(sign, at))
        elif not character.isspace():
            raise DesignError(
                say(
                    "{sign} has no meaning in a formula. Use numbers, Latin or Greek letters, "
                    "brackets and + − * / ^.",
                    sign=quoted(character),
                ),
                position=at,
            )
        at = after
    return [*tokens, Token("end", end)]


def _number(text: str, position: int) -> Token:
    if abs(value := float(text)) > MAX_NUMBER:
        raise DesignError(
            say("This number is too large. Keep numbers within {limit:.0e}.", limit=MAX_NUMBER),
            position=position,
        )
    return Token("number", position, value=value)


def _split_word(text: str, start: int, end: int, variable: str) -> tuple[list[Token], int]:
    """Read a run of letters as known names where it can: `nsint` is n, sin, t."""
    known = sorted((*_FUNCTIONS, *_VARIABLES[variable], *_GREEK, "pi", "π"), key=len, reverse=True)
    tokens, at = [], start
    while at < end:
        name = next((k for k in known if text[at : at + len(k)].lower() == k), text[at])
        after = at + len(name)
        if name in _FUNCTIONS:
            tokens.append(Token("function", at, _FUNCTIONS[name]))
        elif name in ("pi", "π"):
            tokens.append(Token("number", at, value=math.pi))
        elif name in _VARIABLES[variable] and not _SUBSCRIPT.match(text, after):
            tokens.append(Token("variable", at))
        else:
            if subscript := _SUBSCRIPT.match(text, after):
                name += subscript[0].lstrip("_").translate(_LOWERED)
                after = subscript.end()
            tokens.append(Token("letter", at, name))
        at = after
    word = text[start:end]
    is_called = text[at:].lstrip().startswith("(") and tokens[-1].kind != "function"
    if sum(t.kind == "letter" for t in tokens) > 3 or (is_called and len(tokens) > 1 and word[2:]):
        raise _unknown_name(word, start)
    return tokens, at


def _unknown_name(word: str, position: int) -> DesignError:
    import difflib

    if close := difflib.get_close_matches(word.lower(), _FUNCTIONS, n=1):
        message = say(
            "There is no function {name}. Did you mean {other}?", name=quoted(word), other=close[0]
        )
    else:
        message = say(
            "The name {name} is not known. Use single letters for sliders, and these functions: "
            "{functions}.",
            name=quoted(word),
            functions=", ".join((*FUNCTIONS, "min", "max")),
        )
    return DesignError(message, position=position)
