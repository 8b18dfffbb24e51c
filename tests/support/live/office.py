"""A running LibreOffice, whose objects can be used as if they were in this process."""

import json
import secrets
import shutil
import subprocess
from functools import partial
from pathlib import Path

from tests.support.libreoffice import require


def uno_python():
    """The path of a Python that can import LibreOffice's `uno`, or None."""
    for python in ("/usr/bin/python3", shutil.which("python3")):
        command = [python, "-c", "import uno"]
        if (
            python
            and Path(python).exists()
            and not subprocess.run(command, capture_output=True).returncode
        ):
            return python
    return None


class Remote:
    """A proxy for a UNO object. Each get, set or call is one round trip."""

    def __init__(self, office, number):
        vars(self).update(office=office, number=number)

    def __getattr__(self, name):
        # UNO's methods start with a small letter, and its properties with a capital.
        if name[0].islower():
            return partial(self.office.send, "call", self, name)
        return self.office.send("get", self, name)

    def __setattr__(self, name, value):
        self.office.send("set", self, name, value)


class Office:
    """A headless LibreOffice with its own profile and pipe, reached through `uno_server`."""

    def __init__(self, profile):
        program = require(shutil.which("soffice"), "LibreOffice")
        python, pipe = require(uno_python(), "LibreOffice's python3-uno"), secrets.token_hex(8)
        options = [f"-env:UserInstallation={profile.as_uri()}", f"--accept=pipe,name={pipe};urp;"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        self._office = subprocess.Popen([program, "--headless", "--norestore", *options], **quiet)
        self._bridge = subprocess.Popen(
            [python, Path(__file__).with_name("uno_server.py"), pipe],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.uno, services = Remote(self, 0), Remote(self, 1)
        self.desktop = services.createInstance("com.sun.star.frame.Desktop")
        self.dispatcher = services.createInstance("com.sun.star.frame.DispatchHelper")

    def send(self, *request):
        """Send a get, set or call to the server, and return its value."""
        line = json.dumps(request, default=lambda remote: {"id": remote.number})
        print(line, file=self._bridge.stdin, flush=True)
        answer = self._bridge.stdout.readline()
        value, error = json.loads(answer, object_hook=lambda item: Remote(self, item["id"]))
        if error:
            raise RuntimeError(error)
        return value

    def struct(self, kind, *fields):
        return self.uno.createUnoStruct(f"com.sun.star.{kind}", *fields)

    def options(self, **values):
        """Keyword arguments as UNO's list of PropertyValue."""
        made = [self.struct("beans.PropertyValue") for _ in values]
        for option, (name, value) in zip(made, values.items(), strict=True):
            option.Name, option.Value = name, value
        return made

    def load(self, path, **options):
        return self.desktop.loadComponentFromURL(
            path.as_uri(), "_blank", 0, self.options(**options)
        )

    def close(self):
        try:
            self.desktop.terminate()
        except (RuntimeError, ValueError, OSError):
            self._office.terminate()
        self._bridge.communicate(timeout=30)
        self._office.wait(30)
