"""The crate's public items, from rustdoc's JSON."""

from collections import defaultdict
from collections.abc import Iterator

from rust_types import Json, Speller, tagged

# The compiler's own, which no stable program can name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}


class Crate:
    def __init__(self, document: Json, older_listings: list[frozenset[str]]) -> None:
        self.index = {int(key): item for key, item in document["index"].items()}
        self.exports = dict(self.walk(document["root"], "meshferry"))
        paths = defaultdict(list)
        for path, item in self.exports.items():
            paths[item["id"]].append(path)

        def seniority(path: str) -> tuple[list[bool], str]:
            return [f"rust {path}" not in listing for listing in older_listings], path

        # An item goes by its oldest public path, so that neither a move nor a further export changes a signature.
        self.names = {int(key): "::".join(item["path"]) for key, item in document["paths"].items() if item["crate_id"]}
        self.names |= {key: min(candidates, key=seniority) for key, candidates in paths.items()}

    def walk(self, module: int, path: str) -> Iterator[tuple[str, Json]]:
        for item in self.items(self.index[module]["inner"]["module"]["items"]):
            name = item["name"]
            if use := item["inner"].get("use"):
                if use["is_glob"]:
                    yield from self.walk(use["id"], path)
                    continue
                name, item = use["name"], self.index[use["id"]]
            yield f"{path}::{name}", item
            if "module" in item["inner"]:
                yield from self.walk(item["id"], f"{path}::{name}")

    def items(self, keys: list[int | None]) -> list[Json]:
        return [self.index[key] for key in keys if key is not None]

    def lines(self) -> Iterator[str]:
        for path, item in self.exports.items():
            yield f"rust {path}"
            yield from (f"rust {path}{fact}" for fact in self.facts(item, Speller(self.names)))

    def comments(self) -> dict[str, str]:
        found = {}
        for item in self.exports.values():
            path, (_, inner) = self.names[item["id"]], tagged(item["inner"])
            blocks = [block["inner"]["impl"] for block in self.items(inner.get("impls", []))]
            keys = [key for block in blocks if not block["trait"] for key in block["items"]]
            members = self.items(keys + (inner["items"] if "trait" in item["inner"] else []))
            for name, member in [(path, item), *((f"{path}::{member['name']}", member) for member in members)]:
                if "function" in member["inner"]:
                    found[name] = member["docs"] or ""
        return found

    def facts(self, item: Json, spell: Speller) -> Iterator[str]:
        kind, inner = tagged(item["inner"])
        match kind:
            case "module":
                pass
            case "function":
                yield spell.function(inner)
                if inner["header"]["is_const"]:
                    yield " is const"
            case "constant" | "static" | "assoc_const":
                yield f": {kind} {spell.type(inner['type'])}"
            case "struct_field":
                yield f": {spell.type(inner)}"
            case "type_alias" | "assoc_type":
                yield f"{spell.generics(inner['generics'])} = {spell.type(inner['type'])}"
            case "struct" | "enum":
                yield f": {kind}{spell.generics(inner['generics'])}"
                yield from self.parts(item, spell)
                yield from self.implementations(inner["impls"])
            case "variant":
                yield f": {tagged(inner['kind'])[0]} variant"
                if inner["discriminant"]:
                    yield f" = {inner['discriminant']['value']}"
                yield from self.parts(item, spell)
            case "trait":
                yield from self.trait(inner, spell)
            case _:
                raise NotImplementedError(f"{item['name']} is a {kind}, which is not listed yet")

    def members(self, members: list[Json], spell: Speller) -> Iterator[str]:
        return (f"::{member['name']}{fact}" for member in members for fact in self.facts(member, spell))

    def parts(self, item: Json, spell: Speller) -> Iterator[str]:
        """Variants or fields. Where a program may match or give them all, a new one breaks it too."""
        kind, inner = tagged(item["inner"])
        shape, content = ("enum", inner) if kind == "enum" else tagged(inner["kind"])
        if shape == "enum":
            keys, has_private = content["variants"], content["has_stripped_variants"]
        elif isinstance(content, dict):
            keys, has_private = content["fields"], content["has_stripped_fields"]
        else:
            keys, has_private = content or [], None in (content or [])
        parts = self.items(keys)
        yield from self.members(parts, spell)
        if not has_private and "non_exhaustive" not in str(item["attrs"]):
            yield f" has only {{{', '.join(sorted(part['name'] for part in parts))}}}"

    def trait(self, trait: Json, spell: Speller) -> Iterator[str]:
        members = self.items(trait["items"])
        keyword = "unsafe trait" if trait["is_unsafe"] else "trait"
        yield f": {keyword}{spell.generics(trait['generics'])}: {spell.bounds(trait['bounds'])}"
        yield f" demands {{{', '.join(sorted(member['name'] for member in members if is_demanded(member)))}}}"
        if trait["is_dyn_compatible"]:
            yield " is dyn compatible"
        yield from self.members(members, spell)
        yield from self.implementations(trait["implementations"])

    def implementations(self, keys: list[int | None]) -> Iterator[str]:
        for item in self.items(keys):
            block = item["inner"]["impl"]
            if block["blanket_impl"] or block["is_negative"]:
                continue
            spell = Speller(self.names, block["for"])
            conditions = spell.generics(block["generics"], with_lifetimes=False)
            members = self.items(block["items"])
            if not (trait := block["trait"]):
                yield from (fact + conditions for fact in self.members(members, spell))
            elif trait["id"] in self.names and trait["path"] not in UNSTABLE_TRAITS:
                heading = f" impl{conditions} {spell.path(trait)} for {spell.own_type()}"
                yield heading
                associated_types = [member for member in members if "assoc_type" in member["inner"]]
                yield from (heading + fact for fact in self.members(associated_types, spell))


def is_demanded(member: Json) -> bool:
    kind, inner = tagged(member["inner"])
    return not inner[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[kind]]
