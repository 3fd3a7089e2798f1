"""Draw the pictures that the docs show: `python docs/make_pictures.py [FOLDER]`."""

import sys
from pathlib import Path

import syllabary as sy

PICTURES = {
    "ma.svg": ("ma", None),
    "figure1.svg": ("ma", "bloch"),
    "figure2.svg": ("ma", "unitary"),
    "leading-5.svg": ("qudit-5", "leading"),
    "clifford-cs.svg": ("clifford-cs", None),
    "real-ch.svg": ("real-ch", None),
    "two-qubit-chain.svg": ("two-qubit-chain", None),
}
LAYOUTS = {"real-ch.svg": "table"}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).with_name("pictures")
    for name, (form, view) in PICTURES.items():
        sy.draw(form, residues=view, layout=LAYOUTS.get(name)).save(folder / name)
