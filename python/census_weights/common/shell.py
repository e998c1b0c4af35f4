"""Words of the commands that messages suggest. macros/announce_outcome.sql quotes alike."""

import os
import re
import shlex


def shell_word(text: object, is_windows: bool = os.name == "nt") -> str:
    """On Windows in double quotes, the only ones that cmd.exe and PowerShell both understand."""
    word = str(text)
    if not is_windows:
        return shlex.quote(word)
    if re.fullmatch(r"[\w./\\:+-]+", word):
        return word
    # A backslash before the closing quote would make that quote a part of the word.
    return '"' + word.rstrip("\\") + '"'
