"""Prints Rust that compiles only while the crates keep the public interface of one release.

Usage: generate.py FOLDER, where FOLDER holds that release's rustdoc JSON. CONTRIBUTING.md has the
commands. Whatever this cannot express ends the run, so that nothing goes unchecked in silence.
"""

import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

Json = dict[str, Any]

FORMAT_VERSION = 57
# The plugin's crate is left out: it has only the C entry points, which the hosts' tests load.
CRATES = [f"bankshot_{name}" for name in ("formats", "clips", "engine", "library", "cli", "host")]
# Stable Rust cannot name the first four, and a bound on Drop says nothing.
SKIPPED_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin", "Drop"}
# rustdoc gives the place of a definition, which may be private.
FOREIGN_HOMES = {"serde_core": "serde", "clap_builder": "clap", "clack_common": "bankshot_host"}


def kind_of(tagged: Json) -> tuple[str, Any]:
    return next(iter(tagged.items()))


def commas(parts: Iterable[str]) -> str:
    return ", ".join(parts)


def angled(parts: Iterable[str]) -> str:
    text = commas(parts)
    return f"<{text}>" if text else ""


class Crate:
    """One crate's rustdoc JSON."""

    def __init__(self, file: Path) -> None:
        self.name = file.stem
        self.json: Json = json.loads(file.read_text())
        if self.json["format_version"] != FORMAT_VERSION:
            sys.exit(f"{file} is not of format {FORMAT_VERSION}; use Rust 1.95")

    def item(self, number: int) -> Json:
        item: Json = self.json["index"][str(number)]
        return item

    def definition(self, number: int) -> tuple[str, ...]:
        return tuple(self.json["paths"][str(number)]["path"])

    def exports(self, module: int, path: str) -> Iterator[tuple[str, int]]:
        """Every public path below a module, with the item that it leads to."""
        for number in self.item(module)["inner"]["module"]["items"]:
            kind, inner = kind_of(self.item(number)["inner"])
            if kind == "use" and inner["is_glob"]:
                raise NotImplementedError(f"a glob in {path}")
            name = inner["name"] if kind == "use" else self.item(number)["name"]
            target = inner["id"] if kind == "use" else number
            yield f"{path}::{name}", target
            if "module" in self.json["index"].get(str(target), {}).get("inner", {}):
                yield from self.exports(target, f"{path}::{name}")


class Speller:
    """Writes a crate's types as a program outside it would."""

    def __init__(self, crate: Crate, public_paths: dict[tuple[str, ...], str]) -> None:
        self.crate = crate
        self.public_paths = public_paths
        self.self_type = ""
        self.elided_lifetime = "'_"

    def name(self, number: int) -> str:
        home, *modules, name = definition = self.crate.definition(number)
        if home in CRATES:
            # What has no public path can only be inferred.
            return self.public_paths.get(definition, "_")
        if home in ("core", "alloc", "std"):
            return "::".join(["std", *modules[: 2 if "atomic" in modules else 1], name])
        return f"{FOREIGN_HOMES.get(home, home)}::{name}"

    def path(self, path: Json) -> str:
        name = self.name(path["id"])
        if not path["args"]:
            return name
        kind, inner = kind_of(path["args"])
        if kind == "parenthesized":
            return f"{name}({commas(map(self.type, inner['inputs']))}){self.returns(inner)}"
        arguments = [
            self.lifetime(it["lifetime"]) if "lifetime" in it else self.type(it["type"])
            for it in inner["args"]
        ]
        for it in inner["constraints"]:
            arguments.append(f"{it['name']} = {self.type(it['binding']['equality']['type'])}")
        return name + angled(arguments)

    def lifetime(self, name: str | None) -> str:
        return self.elided_lifetime if name in (None, "'_") else str(name)

    def returns(self, signature: Json) -> str:
        return f" -> {self.type(signature['output'])}" if signature["output"] else ""

    def type(self, tagged: Json) -> str:
        match kind_of(tagged):
            case "resolved_path", path:
                return self.path(path)
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive", name:
                return str(name)
            case "tuple", members:
                return f"({commas(map(self.type, members))}{',' * (len(members) == 1)})"
            case "slice", member:
                return f"[{self.type(member)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", it:
                lifetime = f"{self.lifetime(it['lifetime'])} ".removeprefix("'_ ")
                return f"&{lifetime}{'mut ' * it['is_mutable']}{self.type(it['type'])}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", it:
                return f"(dyn {' + '.join(self.path(one['trait']) for one in it['traits'])})"
        raise NotImplementedError(tagged)

    def bounds(self, bounds: list[Json]) -> str:
        def bound(kind: str, inner: Any) -> str:
            if kind == "outlives":
                return self.lifetime(inner)
            if kind == "use":
                return f"use<{commas(self.lifetime(it['lifetime']) for it in inner)}>"
            return ("?" if inner["modifier"] == "maybe" else "") + self.path(inner["trait"])

        return " + ".join(bound(*kind_of(it)) for it in bounds)

    def parameters(self, *all_generics: Json) -> list[str]:
        """With their bounds, and the lifetimes first."""
        bounds: dict[str, list[Json]] = {}
        for generics in all_generics:
            for it in generics["params"]:
                kind, inner = kind_of(it["kind"])
                if kind == "lifetime":
                    bounds[it["name"]] = [{"outlives": name} for name in inner["outlives"]]
                elif not inner["is_synthetic"]:
                    bounds[it["name"]] = list(inner["bounds"])
            for it in generics["where_predicates"]:
                bounds[self.type(it["bound_predicate"]["type"])] += it["bound_predicate"]["bounds"]
        names = sorted(bounds, key=lambda name: not name.startswith("'"))
        return [f"{name}: {self.bounds(bounds[name])}".removesuffix(": ") for name in names]


class Checks(Speller):
    """Writes the lines that hold a crate's items."""

    def of_item(self, path: str, item: Json) -> Iterator[str]:
        kind, inner = kind_of(item["inner"])
        if kind == "function":
            yield self.of_function(path, inner)
        elif kind == "constant":
            yield f"const _: {self.type(inner['type'])} = {path};"
        elif kind == "type_alias":
            alias = path + angled(it["name"] for it in inner["generics"]["params"])
            signature = f"(it: {alias}) -> {self.type(inner['type'])}"
            yield scoped(self.parameters(inner["generics"]), signature, "it")
        elif kind in ("struct", "enum"):
            self.self_type = path + angled(it["name"] for it in inner["generics"]["params"])
            is_closed = "non_exhaustive" not in item["attrs"]
            of_shape = self.of_struct if kind == "struct" else self.of_enum
            yield from of_shape(path, inner, is_closed)
            yield from self.of_impls(path, inner["impls"])
        elif kind == "trait":
            yield from self.of_trait(path, inner)
        elif kind != "module":
            raise NotImplementedError(f"{path} is a {kind}")

    def of_function(self, path: str, function: Json, *outer: Json) -> str:
        """As a pointer, which is exact, or else through a call from the same signature."""
        inputs = function["sig"]["inputs"]
        types = [self.type(it) for _, it in inputs]
        parameters = self.parameters(*outer, function["generics"])
        lifetimes = []
        if inputs and inputs[0][0] == "self" and types[0][0] == "&" and types[0][1] != "'":
            lifetimes = ["'this"]
            types[0] = f"&'this {types[0][1:]}"
            self.elided_lifetime = "'this"
        returns = self.returns(function["sig"])
        self.elided_lifetime = "'_"
        is_const = function["header"]["is_const"]
        if not (parameters or is_const or "impl " in commas([*types, returns])):
            binder = "for<'this> " * len(lifetimes)
            return f"const _: {binder}fn({commas(types)}){returns} = {path};"
        call = f"{path}({commas(f'_{place}' for place in range(len(types)))})"
        signature = f"({numbered(types)}){returns}"
        return scoped(lifetimes + parameters, signature, call, "const fn" if is_const else "fn")

    def fields(self, shape: Json | str) -> tuple[dict[str, str], bool]:
        """The public fields' types by name, and whether there are no others."""
        if isinstance(shape, str):
            return {}, True
        kind, inner = kind_of(shape)
        numbers = inner if kind == "tuple" else inner["fields"]
        items = [self.crate.item(number) for number in numbers if number is not None]
        types = {it["name"]: self.type(it["inner"]["struct_field"]) for it in items}
        return types, None not in numbers if kind == "tuple" else not inner["has_stripped_fields"]

    def literal(self, path: str, shape: Json | str, generics: Json) -> str:
        types, _ = self.fields(shape)
        values = [f"_{place}" for place in range(len(types))]
        if isinstance(shape, str):
            value = path
        elif "tuple" in shape:
            value = f"{path}({commas(values)})"
        else:
            value = f"{path} {{ {commas(map(': '.join, zip(types, values)))} }}"
        if not generics["params"]:
            pointer = f"fn({commas(types.values())}) -> {self.self_type}"
            return f"const _: {pointer} = |{commas(values)}| {value};"
        signature = f"({numbered(types.values())}) -> {self.self_type}"
        return scoped(self.parameters(generics), signature, value)

    def of_struct(self, path: str, struct: Json, is_closed: bool) -> Iterator[str]:
        types, has_no_others = self.fields(struct["kind"])
        if is_closed and has_no_others:
            yield self.literal(path, struct["kind"], struct["generics"])
            return
        for name, field in types.items():
            signature = f"(it: {self.self_type}) -> *const {field}"
            yield scoped(self.parameters(struct["generics"]), signature, f"&raw const it.{name}")

    def of_enum(self, path: str, enum: Json, is_closed: bool) -> Iterator[str]:
        variants = {
            f"{path}::{it['name']}": it["inner"]["variant"]
            for it in map(self.crate.item, enum["variants"])
        }
        if is_closed:
            arms = " ".join(f"{name} {{ .. }} => {{}}" for name in variants)
            parameters = self.parameters(enum["generics"])
            yield scoped(parameters, f"(it: {self.self_type})", f"match it {{ {arms} }}")
        can_be_cast = all(it["kind"] == "plain" for it in variants.values())
        number = 0
        for name, variant in variants.items():
            number = int(variant["discriminant"]["value"]) if variant["discriminant"] else number
            if can_be_cast:
                yield f"const _: () = assert!({name} as isize == {number});"
            elif "_" in self.fields(variant["kind"])[0].values():
                # The payload has no public name, so it can only be taken out and put back.
                body = f"if let {name}(payload) = it {{ {name}(payload); }}"
                yield scoped([], f"(it: {path})", body)
            else:
                yield self.literal(name, variant["kind"], enum["generics"])
            number += 1

    def of_impls(self, path: str, numbers: list[int]) -> Iterator[str]:
        traits: dict[tuple[tuple[str, ...], str], list[str]] = {}
        for impl in (self.crate.item(number)["inner"]["impl"] for number in numbers):
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            self.self_type = self.type(impl["for"])
            members = [self.crate.item(number) for number in impl["items"]]
            if not impl["trait"]:
                for member in members:
                    yield from self.of_member(f"{path}::{member['name']}", member, impl["generics"])
            elif self.crate.definition(impl["trait"]["id"])[-1] not in SKIPPED_TRAITS:
                key = (tuple(self.parameters(impl["generics"])), self.self_type)
                traits.setdefault(key, []).append(self.bound_of(impl["trait"], members))
        for (parameters, implementor), bounds in traits.items():
            lifetimes = [it for it in parameters if it.startswith("'")]
            inner = angled([*lifetimes, f"T: {' + '.join(sorted(bounds))}"])
            body = f"fn has{inner}(_: &T) {{}} has(it)"
            yield scoped(parameters, f"(it: &{implementor})", body)

    def bound_of(self, trait: Json, members: list[Json]) -> str:
        name, _, arguments = self.path(trait).removesuffix(">").partition("<")
        types = [
            f"{it['name']} = {self.type(it['inner']['assoc_type']['type'])}"
            for it in members
            if "assoc_type" in it["inner"]
        ]
        return name + angled(filter(None, [arguments, *types]))

    def of_member(self, path: str, member: Json, generics: Json) -> Iterator[str]:
        kind, inner = kind_of(member["inner"])
        if kind == "function":
            yield self.of_function(path, inner, generics)
        else:
            yield f"const _: {self.type(inner['type'])} = {path};"

    def of_trait(self, path: str, trait: Json) -> Iterator[str]:
        """An implementation with only the required methods, and then each method's signature."""
        self.self_type = "Own"
        members = map(self.crate.item, trait["items"])
        methods = {it["name"]: it["inner"]["function"] for it in members}
        required = []
        for name, method in methods.items():
            inputs = commas(f"{it}: {self.type(of)}" for it, of in method["sig"]["inputs"])
            head = f"fn {name}{angled(self.parameters(method['generics']))}({inputs})"
            if not method["has_body"]:
                required.append(f"{head}{self.returns(method['sig'])} {{ loop {{}} }}")
        yield f"const _: () = {{ struct Own; impl {path} for Own {{ {' '.join(required)} }}"
        for name, method in methods.items():
            yield self.of_function(f"<Own as {path}>::{name}", method)
        if trait["is_dyn_compatible"]:
            yield f"const _: &dyn {path} = &Own;"
        yield "};"


def numbered(types: Iterable[str]) -> str:
    return commas(f"_{place}: {it}" for place, it in enumerate(types))


def scoped(parameters: Iterable[str], signature: str, body: str, keyword: str = "fn") -> str:
    return f"const _: () = {{ {keyword} check{angled(parameters)}{signature} {{ {body} }} }};"


def main(folder: Path) -> None:
    crates = [Crate(folder / f"{name}.json") for name in CRATES]
    exports = [(it, *export) for it in crates for export in it.exports(it.json["root"], it.name)]
    public_paths: dict[tuple[str, ...], str] = {}
    for crate, path, number in exports:
        public_paths.setdefault(crate.definition(number), path)
    print("// Written by generate.py from a release's public interface. Do not edit it.")
    for crate, path, number in exports:
        print(f"\nuse {path} as _;")
        first_path = public_paths[crate.definition(number)]
        if str(number) in crate.json["index"]:
            for line in Checks(crate, public_paths).of_item(path, crate.item(number)):
                print(line)
        is_type = crate.json["paths"][str(number)]["kind"] in ("struct", "enum", "type_alias")
        if is_type and path != first_path:
            print(f"const _: fn({path}) -> {first_path} = |it| it;")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
