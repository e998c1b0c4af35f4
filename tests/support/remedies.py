"""Takes the settings that a message suggests out of its text, so that a test can follow them."""

import re

import yaml


def suggested(message, setting):
    """Each `{...}` that the message offers after naming `setting`, as the input's options."""
    _, after = message.split(f".{setting}`", 1)
    return [{setting: yaml.safe_load(text)} for text in re.findall(r"\{[^{}]+\}", after)]
