"""A slider change in the browser, while the pair turns (medians of 40, in ms)"""

from statistics import median
from typing import Any

from benchmarks.common import header, row, visitor_on_site

POWERS = "t + (cos(n t/4)/A)^n1 + (sin(n t/4)/B)^n2"
LETTERS = {"A": 3, "B": 2, "n": 12, "n1": 3, "n2": 3}
CASES = {
    "Polygon": ({"family": "polygon"}, "Arcs", range(2, 12)),
    "Hearts": ({"family": "spiral"}, "Growth b", [0.1 * i for i in range(1, 11)]),
    "Ellipse": ({"family": "ellipse"}, "Eccentricity e", [0.08 * i for i in range(1, 11)]),
    "Polar formula": ({"family": "polar"}, "Mate lobes", range(1, 6)),
    "Legeta–Shoman (11)": (
        {"family": "transfer", "function": POWERS, "parameters": LETTERS},
        "A",
        [2.5 + 0.2 * i for i in range(10)],
    ),
}

# "Solved" is the page's own measure of the call into the worker, decoding included. "Drawn" runs
# from the input event to the end of the first Bokeh paint after the answer.
CHANGE = """async (slider, value) => {
  const stage = Bokeh.index.get_one(Bokeh.documents[0].get_model_by_name("stage"));
  const start = performance.now();
  slider.value = value;
  slider.dispatchEvent(new Event("input"));
  await new Promise((done) => stage.repainted.connect(function painted() {
    if (document.body.dataset.state === "solving") return;
    stage.repainted.disconnect(painted);
    done();
  }));
  const drawn = performance.now() - start;
  const solved = performance.getEntriesByName("solve")[0].duration;
  await new Promise((done) => setTimeout(done, 20 + Math.random() * 17));
  return [solved, drawn];
}"""


def drag(visitor: Any, label: str, values: Any) -> tuple[float, float]:
    values = list(values)
    slider = visitor.slider(label)
    times = [slider.evaluate(CHANGE, values[i % len(values)]) for i in range(45)][5:]
    solved, drawn = zip(*times, strict=True)
    return float(median(solved)), float(median(drawn))


def main() -> None:
    header("Design", "Solved (target 16)", "Drawn (target 50)")
    with visitor_on_site() as visitor:
        for name, (design, label, values) in CASES.items():
            visitor.open(design)
            row(name, *drag(visitor, label, values))
