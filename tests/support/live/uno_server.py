"""Runs under LibreOffice's own Python, and serves its UNO objects to `office.py` as JSON lines."""

import json
import sys
import time

import uno


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstance("com.sun.star.bridge.UnoUrlResolver")
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ServiceManager")
        except Exception:
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


objects = [uno, connect(sys.argv[1])]


def encode(value):
    """A value as JSON. A UNO object stays here, and is sent as its id."""
    if isinstance(value, tuple):
        return [encode(item) for item in value]
    if value is None or isinstance(value, bool | int | float | str):
        return value
    objects.append(value)
    return {"id": len(objects) - 1}


def decode(value):
    """A value from JSON, with each id replaced by its object."""
    if isinstance(value, list):
        return tuple(map(decode, value))
    return objects[value["id"]] if isinstance(value, dict) else value


def call(target, method, *arguments):
    return getattr(target, method)(*arguments)


for line in sys.stdin:
    verb, target, *rest = decode(json.loads(line))
    try:
        act = {"get": getattr, "set": setattr, "call": call}[verb]
        print(json.dumps([encode(act(target, *rest)), None]), flush=True)
    except Exception as error:
        print(json.dumps([None, f"{type(error).__name__}: {error}"]), flush=True)
