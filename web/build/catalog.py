"""Prints the models' descriptions, and the examples as the real solver solves them."""

import json
from pathlib import Path

from makespan.bridge import page

EXAMPLES = Path(__file__).parents[1] / "examples"


def main() -> None:
    examples = [json.loads(path.read_text("utf-8")) for path in sorted(EXAMPLES.glob("*.json"))]
    for example in examples:
        example["view"] = page.solve({"instance": example["instance"], "time_limit": 2}, print)
    print(json.dumps(page.describe({}, print) | {"examples": examples}, separators=(",", ":")))


if __name__ == "__main__":
    main()
