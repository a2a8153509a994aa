import subprocess
import sys

LATE = """
import asyncio, gc, threading
from seqbin_py.checking.background import run_blocking

def late():
    threading.main_thread().join()
    try:
        run_blocking(asyncio.sleep(60))
    except RuntimeError:
        print("refused")
    gc.collect()

threading.Thread(target=late).start()
"""


def test_a_check_that_begins_as_the_program_ends_leaves_no_task_behind():
    """As one of `seqbin check --jobs` may, after Ctrl-C."""
    done = subprocess.run([sys.executable, "-c", LATE], capture_output=True, text=True, timeout=30)
    assert (done.stdout, done.stderr) == ("refused\n", "")
