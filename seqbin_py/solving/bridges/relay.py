"""The program that MiniZinc runs as its solver. It hands the FlatZinc to the bridge that started
that MiniZinc, and prints what comes back. It runs by its path, and imports nothing of ours.

    python relay.py ADDRESS [FLAG...] FILE
"""

import contextlib
import sys
from multiprocessing.connection import Client
from pathlib import Path

if __name__ == "__main__":
    address, *_, file = sys.argv[1:]
    with contextlib.suppress(EOFError, ConnectionError), Client(address) as bridge:
        bridge.send_bytes(sys.stdin.buffer.read() if file == "-" else Path(file).read_bytes())
        while True:
            sys.stdout.buffer.write(bridge.recv_bytes())
            sys.stdout.buffer.flush()
