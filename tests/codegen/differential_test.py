"""A sample of what benchmarks/codegen_differential.py runs in full."""

import tempfile
import unittest
from pathlib import Path

from differential import ROOT, compare
from random_programs import random_file

EXAMPLES = ["gallery/hanoi", "data/lists"]


class Differential(unittest.TestCase):
    def test_both_languages_agree_with_the_interpreter(self):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "random.angel").write_text(random_file(range(4)))
            sources = [ROOT / "examples" / f"{each}.angel" for each in EXAMPLES]
            sources += [ROOT / "library/std/queue.angel", ROOT / "tests/cases/modules/ring_buffer.angel"]
            sources += [*sorted((ROOT / "tests/cases/codegen").glob("*.angel")), folder / "random.angel"]
            tally = compare(sources, 8, folder)
        self.assertFalse(tally.faults, "\n".join(tally.faults[:5]))
        self.assertEqual((tally.unverified, tally.untried), (0, []))
        self.assertGreater(tally.modules, 5)
        self.assertGreater(tally.trials, 5 * tally.programs)
        self.assertLess(tally.stricter, tally.trials / 20)


if __name__ == "__main__":
    unittest.main()
