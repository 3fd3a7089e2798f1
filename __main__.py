"""`python -m syllabary` is the `syllabary` command."""

from syllabary.cli import main

if __name__ == "__main__":
    main()
