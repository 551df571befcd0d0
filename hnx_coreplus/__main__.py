"""`python -m hnx_coreplus`."""

from .cli import main

if __name__ == "__main__":
    main()
