"""The `nqc` command."""

import signal
import sys

from . import _native


def main() -> None:
    # The command has its own way with Ctrl-C, and Python's would only be heard at the end.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["nqc", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
