"""The `covercert` command."""

import signal
import sys

from covercert import _core


def main() -> None:
    """Runs the command line, which handles Ctrl-C itself."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.main(["covercert", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
