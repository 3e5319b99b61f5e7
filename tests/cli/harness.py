"""Runs the real program, which the variable ROWFOLD names, in a scratch folder."""

import json
import os
import random
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("ROWFOLD", ROOT / "build" / "rowfold")).resolve()
SANITIZED = os.environ.get("ROWFOLD_SANITIZE") == "1"
PATIENCE = 120  # seconds, after which a run counts as hanging

WORKSHOP = ROOT / "data" / "workshop.lp"
SHIPPING = ROOT / "data" / "shipping.mps"
INFEASIBLE = ROOT / "data" / "infeasible.lp"
UNBOUNDED = ROOT / "data" / "unbounded.lp"


def strict_json(text: str) -> Any:
    def refuse(word: str) -> NoReturn:
        raise ValueError(f"{word} is not JSON")

    return json.loads(text, parse_constant=refuse)


def packing_model(rows: int, seed: int = 1, terms: int = 8) -> str:
    """An LP with an optimum and no structure. With thousands of rows it takes minutes."""
    generator = random.Random(seed)
    columns = 2 * rows
    lines = ["Maximize", *(f" + {generator.uniform(1, 9)!r} x{j}" for j in range(columns))]
    lines.append("Subject To")
    for i in range(rows):
        chosen = {2 * i, 2 * i + 1, *generator.sample(range(columns), terms)}
        body = " ".join(f"+ {generator.randint(1, 99)} x{j}" for j in sorted(chosen))
        lines.append(f" r{i}: {body} <= {generator.randint(100, 999)}")
    return "\n".join([*lines, "End", ""])


def oversized_model() -> str:
    """A network that needs well over 100 MB."""
    return "p min 2 3000000\n" + "a 1 2 0 1 1\n" * 3000000


def one_row_model(row: bytes, column: bytes) -> bytes:
    """Minimises 2x subject to x >= 3, under the given names."""
    return b"NAME t\nROWS\n N obj\n G %s\nCOLUMNS\n %s obj 2 %s 1\nRHS\n rhs %s 3\nENDATA\n" % (
        (row, column, row, row)
    )


class ProgramTest(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name: str, content: str | bytes) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def read(self, name: str) -> str:
        return (self.folder / name).read_text(encoding="utf-8")

    def rowfold(
        self, *arguments: object, code: int = 0, **options: Any
    ) -> subprocess.CompletedProcess[str]:
        """Runs to the end, and checks the exit code."""
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        done = subprocess.run(
            [PROGRAM, *map(str, arguments)],
            cwd=self.folder,
            encoding="utf-8",
            timeout=PATIENCE,
            check=False,
            **options,
        )
        self.assertEqual(done.returncode, code, f"{arguments}\n{done.stdout}\n{done.stderr}")
        self.assertNotIn("Sanitizer", done.stderr or "")
        return done

    def summary(self, *arguments: object, code: int = 0, **options: Any) -> Any:
        return strict_json(self.rowfold(*arguments, "--json", code=code, **options).stdout)

    def start(self, *arguments: object) -> subprocess.Popen[str]:
        """Starts a run whose standard input stays open."""
        pipe = subprocess.PIPE
        process = subprocess.Popen(
            [PROGRAM, *map(str, arguments)],
            cwd=self.folder,
            encoding="utf-8",
            stdin=pipe,
            stdout=pipe,
            stderr=pipe,
        )
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def wait_until(self, condition: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline, "the condition never held")
            time.sleep(0.01)
