"""bundle.py FOLDER BINARY...: copies the shared libraries that the binaries load into the folder.

Each copy gets a name of its own, so that it cannot be taken for another package's BLAS or OpenMP
in the same process. Prints the paths of the originals.
"""

import hashlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# The C and C++ run times, which every Linux has and NumPy's wheels rely on as well.
PLATFORM = re.compile(r"(ld-|lib(c|m|mvec|dl|rt|pthread|util|gcc_s|stdc\+\+)\.|libc\.musl)")


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def libraries_of(binary: Path) -> dict[str, Path]:
    """All that it loads, directly or not, by the name under which each is asked for."""
    libraries = {}
    for name, path in re.findall(
        r"^\s*(\S+) => (.+?)(?: \(0x\w+\))?$", output_of("ldd", binary), re.M
    ):
        if path == "not found":
            sys.exit(f"{binary} needs {name}, which is not found")
        if not PLATFORM.match(Path(name).name):
            libraries[name] = Path(path).resolve()
    return libraries


def private_name(library: Path) -> str:
    stem, _, version = library.name.partition(".so")
    return f"{stem}-rowfold-{hashlib.sha256(library.read_bytes()).hexdigest()[:8]}.so{version}"


def redirect(binary: Path, folder: Path, new_names: dict[str, str]) -> None:
    for name in output_of("patchelf", "--print-needed", binary).split():
        if name in new_names:
            output_of("patchelf", "--replace-needed", name, new_names[name], binary)
    # RPATH, unlike RUNPATH, comes before LD_LIBRARY_PATH.
    path = f"$ORIGIN/{os.path.relpath(folder, binary.parent)}"
    output_of("patchelf", "--force-rpath", "--set-rpath", path, binary)


def main() -> None:
    folder, *binaries = map(Path, sys.argv[1:])
    libraries = {name: path for binary in binaries for name, path in libraries_of(binary).items()}
    new_names = {name: private_name(path) for name, path in libraries.items()}
    folder.mkdir(parents=True, exist_ok=True)
    for name, path in libraries.items():
        copy = shutil.copyfile(path, folder / new_names[name])
        output_of("patchelf", "--set-soname", copy.name, copy)
        redirect(copy, folder, new_names)
        print(path)
    for binary in binaries:
        redirect(binary, folder, new_names)


if __name__ == "__main__":
    main()
