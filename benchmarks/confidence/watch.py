"""Runs an xlfuzzy command, and then prints its processor time and peak memory."""

import json
import sys
import time

from benchmarks.watch import peak_gigabytes
from xlfuzzy.cli import main

if __name__ == "__main__":
    main(sys.argv[1:])
    print(json.dumps({"seconds": time.process_time(), "memory": peak_gigabytes()}))
