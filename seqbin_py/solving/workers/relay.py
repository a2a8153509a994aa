"""What a native MiniZinc runs in place of a solver from pip. It hands the FlatZinc to the worker
that started that MiniZinc, and prints what comes back. It imports nothing of ours.
"""

import contextlib
import os
import sys
from multiprocessing.connection import Client
from pathlib import Path

if __name__ == "__main__":
    (port, key), file = os.environ["SEQBIN_RELAY"].split(), sys.argv[-1]
    worker = Client(("127.0.0.1", int(port)), authkey=key.encode())
    with contextlib.suppress(EOFError, ConnectionError), worker:
        worker.send_bytes(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
        while True:
            sys.stdout.buffer.write(worker.recv_bytes())
            sys.stdout.buffer.flush()
