"""The `syllabary` command, which is also `python -m syllabary`."""

import sys


def main() -> None:
    # Loading is most of a short command's time, so Ctrl-C can well land here.
    try:
        from syllabary.cli import run
    except KeyboardInterrupt:
        sys.exit(130)
    run()


if __name__ == "__main__":
    main()
