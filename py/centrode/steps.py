"""Long work in short steps, so that the browser's worker can drop it when a slider moves."""

from collections.abc import Generator
from typing import TypeVar

Value = TypeVar("Value")

#: Yields between steps, with the share that is done if that is known, and returns its value.
Steps = Generator[float | None, None, Value]


def finish(steps: Steps[Value]) -> Value:
    """Run all the steps at once."""
    while True:
        try:
            next(steps)
        except StopIteration as done:
            return done.value
