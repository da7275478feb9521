"""What the experiments share: running the engine, and writing results."""

import subprocess
import sys
from pathlib import Path


def output_of(*command: str, shows_progress: bool = False) -> str:
    """A failure ends the script, with the command's own message."""
    done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8", errors="replace",
                          stderr=None if shows_progress else subprocess.PIPE)
    if done.returncode != 0:
        sys.exit((done.stderr or "").strip() or 1)
    return done.stdout


def write_whole(path: Path, text: str) -> None:
    temporary = path.with_name(path.name + ".tmp")
    temporary.write_text(text, encoding="utf-8")
    temporary.replace(path)
