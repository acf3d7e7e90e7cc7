"""The kinds and ranks that a generic procedure comes in, and the words that stand for them in a template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product


@dataclass(frozen=True)
class Kind:
    name: str
    fortran: str
    code: str


INTEGERS = [Kind("int32", "integer(int32)", "MFY_I32"), Kind("int64", "integer(int64)", "MFY_I64")]
REALS = [Kind("real32", "real(real32)", "MFY_F32"), Kind("real64", "real(real64)", "MFY_F64")]
COMPLEX = [
    Kind("complex32", "complex(real32)", "MFY_COMPLEX_F32"),
    Kind("complex64", "complex(real64)", "MFY_COMPLEX_F64"),
]
FAMILIES = {"int": INTEGERS, "real": REALS, "number": INTEGERS + REALS, "complex": COMPLEX}


def shape(rank: int) -> str:
    return f"({', '.join(':' * rank)})" if rank else ""


def kind_words(family: str, kind: Kind) -> dict[str, str]:
    copier = kind.code.removeprefix("MFY_").lower()
    return {family: kind.fortran, f"{family}_code": kind.code, f"{family}_copier": copier}


def rank_words(rank: int) -> dict[str, str]:
    def each(pattern: str) -> str:
        return ", ".join(pattern.replace("#", str(axis + 1)) for axis in range(rank))

    return {
        "rank": str(rank),
        "shape": shape(rank),
        "sizes": each("sizes(#)"),
        "bounds": each("low(#):high(#)"),
        "corner": each(":size(from, #, int64)"),
    }


def variants(template: str, ranks: Sequence[int] = ()) -> Iterator[str]:
    """The template for each rank, and each kind of the families that it names. `{variant}` tells them apart."""
    families = [family for family in FAMILIES if f"{{{family}}}" in template]
    for kinds in product(*(FAMILIES[family] for family in families)):
        words = {}
        for family, kind in zip(families, kinds, strict=True):
            words.update(kind_words(family, kind))
        suffix = "".join(f"_{kind.name}" for kind in kinds)
        if not ranks:
            yield template.format(variant=suffix, **words)
        for rank in ranks:
            yield template.format(variant=f"{suffix}_{rank}d", **words, **rank_words(rank))
