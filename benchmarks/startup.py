"""How soon `mindlane --help` ends and the menu is on screen, from the start of the process.

python -m benchmarks.startup
"""

import subprocess
import sys
import tempfile
import time
from statistics import median

REPEATS = 9
MENU = """
import os, sys
os.environ["PYGAME_HIDE_SUPPORT_PROMPT"] = "1"
from game.engine import loop
from mindlane.cli import main
loop.run = lambda game: (loop.frame(game), os._exit(0))
sys.exit(main(["--data", sys.argv[1]]))
"""


def seconds(*args: str) -> float:
    times_s = []
    for _ in range(REPEATS):
        began_s = time.perf_counter()
        subprocess.run([sys.executable, *args], check=True, stdout=subprocess.DEVNULL)
        times_s.append(time.perf_counter() - began_s)
    return median(times_s)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        print(f"Bare Python      {seconds('-c', 'pass'):.2f} s")
        print(f"mindlane --help  {seconds('-m', 'mindlane', '--help'):.2f} s")
        print(f"Menu on screen   {seconds('-c', MENU, folder):.2f} s")


if __name__ == "__main__":
    main()
