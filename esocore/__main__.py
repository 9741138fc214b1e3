"""`python -m esocore` is the `esocore` command."""

from esocore.cli import entry

if __name__ == "__main__":
    entry()
