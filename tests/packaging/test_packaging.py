"""Uses rowfold outside the checkout. Needs ./dev build; FetchContent gets the last commit."""

import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class PackagingTest(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *command):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def build_consumer(self, *definitions):
        source = shutil.copytree(Path(__file__).parent / "consumer", self.folder / "source")
        shutil.copy(ROOT / "apps/example.cpp", source)
        self.call("cmake", "-G", "Ninja", "-S", source, "-B", "build", *definitions)
        self.call("cmake", "--build", "build", "--parallel", str(os.cpu_count()))
        self.assertIn("optimal, profit 2800", self.call("build/consumer"))

    def test_find_package(self):
        self.call("cmake", "--install", ROOT / "build", "--prefix", "prefix")
        self.build_consumer(f"-DCMAKE_PREFIX_PATH={self.folder / 'prefix'}")

    def test_c_program_with_pkg_config(self):
        self.call("cmake", "--install", ROOT / "build", "--prefix", "prefix")
        (description,) = self.folder.glob("prefix/**/rowfold.pc")
        libraries = description.parents[1]
        flags = self.call("pkg-config", "--cflags", "--libs", description).split()
        strict = ["-std=c99", "-pedantic", "-Wall", "-Werror"]
        self.call("cc", *strict, ROOT / "apps/example.c", *flags, f"-Wl,-rpath,{libraries}")
        self.assertEqual(self.call("./a.out"), "optimal, profit 2800\n")
        self.call("c++", "-std=c++17", ROOT / "apps/example.cpp", *flags, f"-Wl,-rpath,{libraries}")
        self.assertIn("optimal, profit 2800", self.call("./a.out"))

    def test_only_the_public_interfaces_are_exported(self):
        listing = self.call("nm", "-DC", "--defined-only", ROOT / "build/librowfold.so")
        names = {line.split(maxsplit=2)[2] for line in listing.splitlines()}
        header = (ROOT / "src/rowfold/rowfold_c.h").read_text()
        in_c = {name for name in names if not name.startswith("rowfold::v1::")}
        self.assertEqual(in_c, set(re.findall(r"\b(rowfold_\w+)\(", header)))
        self.assertEqual([name for name in names if "Implementation" in name], [])

    def test_fetch_content(self):
        commit = self.call("git", "-C", ROOT, "rev-parse", "HEAD").strip()
        self.build_consumer(
            f"-DROWFOLD_URL={ROOT.as_uri()}", f"-DROWFOLD_COMMIT={commit}", "-DROWFOLD_UNITY=ON"
        )

    def test_debian_package(self):
        self.call("cpack", "--config", ROOT / "build/CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("rowfold_*.deb")
        self.assertIn("libc6", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, ".")
        model = "usr/share/doc/rowfold/data/workshop.lp"
        self.assertIn("2800", self.call("usr/bin/rowfold", model))
        self.assertIn("Optimal objective", self.call("usr/libexec/rowfold/cbc", model, "solve"))
        self.assertIn(".TH ROWFOLD", (self.folder / "usr/share/man/man1/rowfold.1").read_text())
        self.assertIn(
            "libumfpack", (self.folder / "usr/share/doc/rowfold/licences/README").read_text()
        )
        self.call("bash", "usr/share/bash-completion/completions/rowfold")


if __name__ == "__main__":
    unittest.main()
