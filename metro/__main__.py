"""`python -m metro`, for when the command is not on the PATH."""

from metro.cli import main

if __name__ == "__main__":
    main()
