"""The `syllabary` command, which is also `python -m syllabary`."""

import atexit
import gc
import sys

_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def main() -> None:
    # Loading is most of a short command's time, so Ctrl-C can well land here.
    try:
        # All that it makes lives to the end, so collecting garbage meanwhile would find none.
        gc.disable()
        from syllabary.cli import run
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()
    # Most of what a command makes is tables that stay, and has no cycles.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
    # Nor is anything gained by collecting as the process ends.
    atexit.register(gc.freeze)
    run()


if __name__ == "__main__":
    main()
