import sys

from mindlane.cli import main

if __name__ == "__main__":
    sys.exit(main())
