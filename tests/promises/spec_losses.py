"""What a released OpenAPI document offered that a later one has lost or narrowed.

A request schema may only accept more. A response schema may only promise more.
"""

import math

_FLOORS = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_CEILINGS = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")
_EXACT = ("pattern", "format", "multipleOf", "uniqueItems", "contentMediaType")
# By field: new choices that a response holds only where a request named them. An older program never meets one.
_ONLY_ON_REQUEST = {"strategy": {"lifetime"}}


def losses(released, current):
    return sorted(set(_Comparison(released, current).document()))


class _Comparison:
    def __init__(self, released, current):
        self.released, self.current, self.seen = released, current, set()

    def document(self):
        # Generated clients name their classes after schemas, and their modules after tags and operation ids.
        for name in (
            self.released["components"]["schemas"].keys() - self.current["components"]["schemas"].keys()
        ):
            yield f"schema {name} is gone"
        for path, methods in self.released["paths"].items():
            for method, old in methods.items():
                where, new = f"{method.upper()} {path}", self.current["paths"].get(path, {}).get(method)
                yield from [f"{where} is gone"] if new is None else self.operation(where, old, new)

    def operation(self, where, old, new):
        for key in ("operationId", "tags", "security"):
            if old.get(key) != new.get(key):
                yield f"{where}: {key} changed"
        before, after = ({(p["in"], p["name"]): p for p in each.get("parameters", ())} for each in (old, new))
        for key in before.keys() | after.keys():
            yield from self.input(f"{where} parameter {key[1]}", before.get(key), after.get(key))
        yield from self.input(f"{where} body", old.get("requestBody"), new.get("requestBody"))
        for status, response in old["responses"].items():
            if status not in new["responses"]:
                yield f"{where} {status} is gone"
                continue
            for header in (
                response.get("headers", {}).keys() - new["responses"][status].get("headers", {}).keys()
            ):
                yield f"{where} {status}: header {header} is gone"
            yield from self.content(f"{where} {status}", response, new["responses"][status], is_request=False)

    def input(self, where, old, new):
        if old and not new:
            yield f"{where} is gone"
        elif new and new.get("required") and not (old and old.get("required")):
            yield f"{where} is now required"
        elif old and "schema" in old:
            yield from self.schema(where, old["schema"], new["schema"], is_request=True)
        elif old:
            yield from self.content(where, old, new, is_request=True)

    def content(self, where, old, new, is_request):
        for media, body in old.get("content", {}).items():
            if media not in new.get("content", {}):
                yield f"{where}: {media} is gone"
            else:
                yield from self.schema(where, body["schema"], new["content"][media]["schema"], is_request)

    def schema(self, where, old, new, is_request):
        if "$ref" in old and "$ref" in new:
            if (key := (old["$ref"], new["$ref"], is_request)) in self.seen:
                return
            self.seen.add(key)
        if is_request and "default" in old and old["default"] != new.get("default"):
            yield f"{where}: the default changed"
        before, after = _by_type(self.released, old), _by_type(self.current, new)
        if is_request and "number" in after:
            after.setdefault("integer", after["number"])
        for kind in before.keys() - after.keys():
            if kind != "null" or is_request:
                yield f"{where} can no longer be {kind}"
        for kind in () if is_request else after.keys() - before.keys():
            yield f"{where} can now be {kind}"
        for kind in before.keys() & after.keys():
            yield from self.values(where, before[kind], after[kind], is_request)
            yield from self.parts(where, before[kind], after[kind], is_request)

    def values(self, where, old, new, is_request):
        wide, narrow = (new, old) if is_request else (old, new)
        changed = [key for key in _FLOORS if wide.get(key, -math.inf) > narrow.get(key, -math.inf)]
        changed += [key for key in _CEILINGS if wide.get(key, math.inf) < narrow.get(key, math.inf)]
        changed += [key for key in _EXACT if key in wide and wide[key] != narrow.get(key)]
        before, after = _choices(old), _choices(new)
        if not is_request:
            after -= _ONLY_ON_REQUEST.get(where.rpartition(".")[2], set()) - before
        if (after and not (before and before <= after)) if is_request else before != after:
            changed.append("the choices")
        yield from (f"{where}: {key} changed" for key in changed)

    def parts(self, where, old, new, is_request):
        for name, field in old.get("properties", {}).items():
            if name in new.get("properties", {}):
                yield from self.schema(f"{where}.{name}", field, new["properties"][name], is_request)
            else:
                yield f"{where}.{name} is gone"
        before, after = set(old.get("required", ())), set(new.get("required", ()))
        for name in after - before if is_request else before - after:
            yield f"{where}.{name} is {'now' if is_request else 'no longer'} required"
        if (
            is_request
            and new.get("additionalProperties") is False
            and old.get("additionalProperties") is not False
        ):
            yield f"{where} no longer takes other fields"
        for key in ("items", "additionalProperties"):
            if isinstance(old.get(key), dict) and isinstance(new.get(key), dict):
                yield from self.schema(f"{where}[]", old[key], new[key], is_request)


def _by_type(document, schema):
    """A schema's alternatives, by their JSON type."""
    if "$ref" in schema:
        return _by_type(document, document["components"]["schemas"][schema["$ref"].rpartition("/")[2]])
    if alternatives := schema.get("anyOf") or schema.get("oneOf"):
        return {kind: each for other in alternatives for kind, each in _by_type(document, other).items()}
    return {schema.get("type", "anything"): schema}


def _choices(schema):
    return {schema["const"]} if "const" in schema else set(schema.get("enum", ()))
