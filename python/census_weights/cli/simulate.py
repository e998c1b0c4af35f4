"""`census-weights simulate`."""

from argparse import Namespace
from typing import Any

from census_weights.cli.printing import print_progress
from census_weights.common.errors import CensusError
from census_weights.common.shell import shell_word
from census_weights.simulate import Trait, simulate, simulate_fieldwork

OF_A_COUNTRY = ("persons", "shape", "layout")
OF_A_REAL_CENSUS = ("trait", "hardship", "replicates")
PERSONS = 100_000


def run(arguments: Namespace) -> None:
    directory, source = arguments.directory, arguments.source
    for name in _given(arguments, OF_A_COUNTRY if source else OF_A_REAL_CENSUS):
        raise CensusError(f"--{name} {'does not go with' if source else 'needs'} --from.")
    if source:
        options = _given(arguments, ("world", "hardship", "replicates"))
        traits = _traits(arguments.trait or [])
        simulate_fieldwork(directory, source, arguments.seed, traits=traits, **options)
    else:
        options = {"persons": PERSONS} | _given(arguments, ("world", *OF_A_COUNTRY))
        simulate(directory, seed=arguments.seed, progress=print_progress, **options)
    print(f"Wrote a simulated census to {directory}, with its truth under truth/.")
    if arguments.layout == "raw":
        print(f"Next: census-weights init {shell_word(directory)}")
        return
    build = f"census-weights build {shell_word(directory)}"
    if arguments.layout == "unmatched":
        print(f"First: census-weights match {shell_word(directory)}")
    print(f"Next: {build}")
    if (variant := directory / "variants" / "fitted.yml").exists():
        print(f"Then: {build} --vars {shell_word(variant)}")


def _given(arguments: Namespace, names: tuple[str, ...]) -> dict[str, Any]:
    return {name: value for name in names if (value := getattr(arguments, name, None)) is not None}


def _traits(texts: list[str]) -> dict[str, Trait]:
    traits = {}
    for text in texts:
        name, _, sql = (part.strip() for part in text.partition("="))
        if not sql or name in traits:
            raise CensusError(
                f"Cannot use --trait {text}. Give each trait a name of its own and a condition, "
                'such as --trait "immigrant=born_abroad".'
            )
        traits[name] = Trait(sql)
    return traits
