#!/usr/bin/env python3
"""The long run of the soundness oracle: `benchmarks/soundness_oracle.py [SEED]`.

It needs the tests' binary beside uriel, since only that one can switch a proviso off.
"""

import sys
from pathlib import Path

from harness import Table, measure, show, uriel_path


def main() -> int:
    tests = Path(uriel_path()).with_name("uriel_tests")
    if not tests.exists():
        sys.exit(f"{tests} is not there: run `scripts/test` first")
    seed = sys.argv[1] if len(sys.argv) > 1 else "1"
    table = Table(f"The soundness oracle, from seed {seed}")
    run = measure([tests, "[long-oracle]", "--rng-seed", seed], statuses=range(256))
    if run.status != 0:
        print(run.stdout, run.stderr, sep="\n")
        return 1
    pairs = (line.split(": ") for line in run.stdout.splitlines() if line.count(": ") == 1)
    figures = {name: int(value) for name, value in pairs if value.isdigit()}
    caught = figures["caught by meaning"] + figures["caught by form"]

    table.note("laws", show(figures["laws"]))
    table.at_least("instances that applied and refined, for each law", figures["fewest instances"], 1000)
    table.note("steps of random derivations that refined", show(figures["derivation steps"]))
    table.at_least("checks switched off and caught", caught, figures["checks"])
    table.note("  by a result that does not refine", show(figures["caught by meaning"]))
    table.note("  by a result that is ill formed", show(figures["caught by form"]))
    table.note("time", show(run.seconds, "s"))
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
