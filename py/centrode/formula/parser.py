"""Tokens to a tree, by recursive descent.

Side-by-side factors multiply and bind like `*`, so `nt/4` is (n·t)/4. A function without brackets
takes the side-by-side factors that follow it, up to the next function: `sin 2t cos t`.
"""

import functools
from collections.abc import Iterator
from dataclasses import dataclass

from centrode.arrays import TURN
from centrode.formula.tokens import Token, tokenize
from centrode.messages import DesignError, say

MAX_DEPTH = 30
MAX_LETTERS = 12

_STARTS_A_FACTOR = ("number", "variable", "letter", "function", "(")
_INVERSES = {"sin": "asin", "cos": "acos", "tan": "atan"}


@dataclass(frozen=True)
class Node:
    """`kind`: number, variable, letter, sum, product, negate, reciprocal, power or a function."""

    kind: str
    position: int
    children: tuple["Node", ...] = ()
    name: str = ""
    value: float = 0.0

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


@functools.lru_cache(maxsize=16)
def parse(text: str, variable: str = "t") -> Node:
    """The tree of a formula, or a DesignError that points at a character."""
    tokens = tokenize(text, variable)
    names: set[str] = set()
    for token in tokens:
        if token.kind == "letter":
            names.add(token.name)
        if len(names) > MAX_LETTERS:
            raise _error(
                token,
                say(
                    "A formula may have {limit} slider letters. Write the others as numbers.",
                    limit=MAX_LETTERS,
                ),
            )
    return _Parser(tokens).whole()


def _error(token: Token, message: str) -> DesignError:
    return DesignError(message, position=token.position)


def _gather(kind: str, parts: list[Node]) -> Node:
    return parts[0] if len(parts) == 1 else Node(kind, parts[0].position, tuple(parts))


class _Parser:
    def __init__(self, tokens: list[Token]) -> None:
        self.tokens = tokens
        self.index = 0
        self.depth = 0
        self.inside_bars = False

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def whole(self) -> Node:
        if self.next.kind == "end":
            raise _error(self.next, say("The formula is empty. Type one, or pick an example."))
        tree = self.sum()
        if self.next.kind == ")":
            raise _error(self.next, say("This bracket was never opened. Remove it, or add a “(”."))
        if self.next.kind != "end":
            raise _error(self.next, say("This sign is out of place. Remove it."))
        return tree

    def sum(self) -> Node:
        terms = [self.product()]
        while sign := self.take("+", "-"):
            term = self.product()
            terms.append(term if sign.kind == "+" else Node("negate", sign.position, (term,)))
        return _gather("sum", terms)

    def product(self) -> Node:
        factors = [self.signed()]
        while True:
            if self.take("*"):
                factors.append(self.signed())
            elif sign := self.take("/"):
                factors.append(Node("reciprocal", sign.position, (self.signed(),)))
            elif self.factor_follows():
                factors.append(self.signed())
            else:
                return _gather("product", factors)

    def factor_follows(self) -> bool:
        before, after = self.tokens[self.index - 1], self.next
        if before.kind == after.kind == "number" and TURN / 2 not in (before.value, after.value):
            raise _error(after, say("Two numbers stand side by side. Put a sign between them."))
        return after.kind in _STARTS_A_FACTOR or (after.kind == "|" and not self.inside_bars)

    def signed(self) -> Node:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise _error(
                self.next,
                say("The formula nests more than {limit} deep. Simplify it.", limit=MAX_DEPTH),
            )
        if sign := self.take("+", "-"):
            node = self.signed()
            if sign.kind == "-":
                node = Node("negate", sign.position, (node,))
        else:
            node = self.atom()
            if degree := self.take("°"):
                node = _gather("product", [node, Node("number", degree.position, value=TURN / 360)])
            if caret := self.take("^"):
                node = Node("power", caret.position, (node, self.signed()))
        self.depth -= 1
        return node

    def atom(self) -> Node:
        if token := self.take("number", "variable", "letter"):
            return Node(token.kind, token.position, name=token.name, value=token.value)
        if token := self.take("("):
            return self.enclosed(token, ")")[0]
        if token := self.take("|"):
            return Node("abs", token.position, self.enclosed(token, "|"))
        if token := self.take("function"):
            return self.call(token)
        if self.next.kind == "end":
            raise _error(self.next, say("The formula stops short. Add a number or a letter here."))
        raise _error(self.next, say("A number or a letter is missing before this sign."))

    def enclosed(self, opening: Token, closing: str, count: int = 1) -> tuple[Node, ...]:
        outer, self.inside_bars = self.inside_bars, closing == "|"
        parts = [self.sum()]
        while len(parts) < count and self.take(","):
            parts.append(self.sum())
        if self.next.kind == ",":
            raise _error(self.next, say("This sign is out of place. Remove it."))
        if not self.take(closing):
            raise _error(opening, say("This bracket is never closed. Add its partner."))
        self.inside_bars = outer
        return tuple(parts)

    def call(self, function: Token) -> Node:
        name, count = function.name, 2 if function.name in ("min", "max") else 1
        exponent = None
        if caret := self.take("^"):
            minus = self.take("-")
            if self.next.kind == "function":
                raise _error(self.next, say("Put this exponent in brackets."))
            exponent = self.atom()
            if minus and exponent.value == 1 and name in _INVERSES:
                name, exponent = _INVERSES[name], None
            elif minus:
                exponent = Node("negate", minus.position, (exponent,))
        if opening := self.take("("):
            arguments = self.enclosed(opening, ")", count)
        else:
            factors = [self.signed()]
            while self.next.kind in ("variable", "letter", "number") and self.factor_follows():
                factors.append(self.signed())
            arguments = (_gather("product", factors),)
        if len(arguments) != count:
            raise _error(function, say("{name} needs two values: {name}(a, b).", name=name))
        node = Node(name, function.position, arguments)
        return Node("power", caret.position, (node, exponent)) if caret and exponent else node
