"""Local stand-ins for all that the installers download: Python, and the libraries."""

import io
import json
import subprocess
import sys
import tarfile
import zipfile

from packaging.requirements import Requirement


def pip_download(folder, *given):
    command = [sys.executable, "-m", "pip", "download", "-q", "-d", folder, *given]
    subprocess.run(command, check=True)
    return folder


def libraries(unzipped, python, platform):
    """Our wheel's requirements on that Python and platform. pip would go by its own."""
    with zipfile.ZipFile(next(unzipped.glob("files/*.whl"))) as wheel:
        (name,) = (name for name in wheel.namelist() if name.endswith("/METADATA"))
        lines = wheel.read(name).decode().splitlines()
    needs = (Requirement(line[15:]) for line in lines if line.startswith("Requires-Dist: "))
    there = {"python_version": python, "sys_platform": platform, "extra": ""}
    return [f"{n.name}{n.specifier}" for n in needs if not n.marker or n.marker.evaluate(there)]


def offer_python(folder, files, version, system, libc, url=lambda path: path.as_uri()):
    """Pack one Python for uv to install, and return the JSON file that lists it.

    `files` gives each file's bytes or path, by its name.
    """
    with tarfile.open(archive := folder / "python.tar.gz", "w:gz", compresslevel=1) as tar:
        for name, data in files.items():
            data = data if isinstance(data, bytes) else data.read_bytes()
            entry = tarfile.TarInfo(f"python/{name}")
            entry.size, entry.mode = len(data), 0o755
            tar.addfile(entry, io.BytesIO(data))
    major, minor, patch = version
    entry = {
        "name": "cpython",
        "arch": {"family": "x86_64", "variant": None},
        "os": system,
        "libc": libc,
        "major": major,
        "minor": minor,
        "patch": patch,
        "prerelease": "",
        "url": url(archive),
        "sha256": None,
        "variant": None,
    }
    key = f"cpython-{major}.{minor}.{patch}-{system}-x86_64-{libc}"
    (listed := folder / "pythons.json").write_text(json.dumps({key: entry}))
    return listed


def variables(listed, wheels, no_index):
    """The environment variables that keep uv to local files."""
    return {
        "UV_PYTHON_DOWNLOADS_JSON_URL": str(listed),
        "UV_FIND_LINKS": str(wheels),
        "UV_DEFAULT_INDEX": str(no_index),
        "UV_OFFLINE": "1",
    }
