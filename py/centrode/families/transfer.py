"""A motion law given as the driven wheel's angle Φ(t)."""

from dataclasses import dataclass

from centrode.families.ratio import Ratio
from centrode.parameters import FormulaText


@dataclass(frozen=True)
class Transfer(Ratio):
    name = "transfer"
    title = "Transfer function Φ(t)"
    summary = "Type the driven wheel's angle for each angle t of the driver, in radians."
    order = 1
    symbol = "Φ"

    function: str = FormulaText(
        label="Φ(t)",
        help="The driven wheel's angle. Any letter other than t becomes a slider.",
        default="t + A sin(n t)/n",
    ).field()
