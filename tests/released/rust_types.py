"""Spells the types in rustdoc's JSON much as Rust does, but with public paths and without parameter names."""

import re
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The name and the content of an enum's variant."""
    return (value, None) if isinstance(value, str) else next(iter(value.items()))


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


class Speller:
    def __init__(self, names: dict[int, str], self_type: Json = None) -> None:
        self.names = names
        self.self_type = self_type

    def own_type(self) -> str:
        """Without its lifetimes, which each impl block names as it likes."""
        return re.sub(r"<'\w+(, '\w+)*>", "", self.type(self.self_type))

    def type(self, value: Json) -> str:
        if value is None:
            return "()"
        kind, inner = tagged(value)
        match kind:
            case "generic" if inner == "Self" and self.self_type:
                return self.own_type()
            case "primitive" | "generic":
                return str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({''.join(f'{self.type(member)},' for member in inner)})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                traits = sorted(self.path(bound["trait"]) for bound in inner["traits"])
                return f"dyn {' + '.join(filter(None, [*traits, inner['lifetime']]))}"
            case "function_pointer":
                return f"fn{self.function(inner)}"
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise NotImplementedError(f"a type of the kind {kind} is not listed yet")

    def path(self, path: Json) -> str:
        return self.names.get(path["id"], "(private)") + self.arguments(path["args"])

    def arguments(self, value: Json) -> str:
        if value is None:
            return ""
        kind, inner = tagged(value)
        if kind == "parenthesized":
            return f"({', '.join(map(self.type, inner['inputs']))}) -> {self.type(inner['output'])}"
        parts = [self.term(argument) for argument in inner["args"]]
        for constraint in inner["constraints"]:
            relation, bound = tagged(constraint["binding"])
            parts.append(f"{constraint['name']} = {self.term(bound) if relation == 'equality' else self.bounds(bound)}")
        return angled([part for part in parts if part != "'_"])

    def term(self, value: Json) -> str:
        kind, inner = tagged(value)
        return self.type(inner) if kind == "type" else str(inner if kind == "lifetime" else inner["expr"])

    def bounds(self, bounds: Json) -> str:
        return " + ".join(sorted(map(self.bound, bounds)))

    def bound(self, bound: Json) -> str:
        kind, inner = tagged(bound)
        if kind == "trait_bound":
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])
        return str(inner) if kind == "outlives" else "use" + angled([tagged(captured)[1] for captured in inner])

    def generics(self, generics: Json, with_lifetimes: bool = True) -> str:
        """A bound reads the same, whether it stands by its parameter or after `where`."""
        names, conditions = [], []
        for parameter in generics["params"]:
            name, (kind, inner) = parameter["name"], tagged(parameter["kind"])
            if kind == "lifetime":
                names += [name] * with_lifetimes
                conditions += [f"{name}: {longer}" for longer in inner["outlives"]]
            elif kind == "const":
                names.append(f"const {name}: {self.type(inner['type'])}")
            elif not inner["is_synthetic"]:
                names.append(f"{name} = {self.type(inner['default'])}" if inner["default"] else name)
                conditions += [f"{name}: {self.bound(bound)}" for bound in inner["bounds"]]
        for kind, inner in map(tagged, generics["where_predicates"]):
            if kind == "bound_predicate":
                conditions += [f"{self.type(inner['type'])}: {self.bound(bound)}" for bound in inner["bounds"]]
            else:
                conditions += [f"{inner['lifetime']}: {longer}" for longer in inner["outlives"]]
        return angled(names) + (f"[where {', '.join(sorted(conditions))}]" if conditions else "")

    def function(self, function: Json) -> str:
        generics = self.generics(function["generics"]) if "generics" in function else ""
        signature, header = function["sig"], function["header"]
        inputs = ", ".join("self: " * (name == "self") + self.type(given) for name, given in signature["inputs"])
        words = " unsafe" * header["is_unsafe"] + " async" * header["is_async"]
        return f"{generics}({inputs}) -> {self.type(signature['output'])}{words}"
