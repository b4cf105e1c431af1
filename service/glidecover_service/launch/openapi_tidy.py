"""Rewrites of the OpenAPI document that leave its meaning alone and make generated clients natural."""

from collections.abc import Iterator
from typing import Any

Schema = dict[str, Any]

# A list of choices is named after its first field, unless that name would mislead or is taken. A key here is that
# field, the first of the choices, or all of them.
_CHOICE_NAMES = {
    "au-age-pension": "PensionScheme",
    "contribution_period": "PayPeriod",
    "constrained_loses_on": "Measure",
    "event": "StressEvent",
    "frequency": "HistoryFrequency",
    "glide_path lifetime": "GoalStrategy",
    "follow": "FollowedAnswer",
    "preset": "PresetName",
    "rate_unit": "CensusRateUnit",
    "salary_period": "PayPeriod",
    "target": "ComparisonTarget",
    "term": "LawTerm",
    "terms": "ReturnTerms",
    "too_small_to_matter": "IncomeVerdict",
    "when": "StressTiming",
    "years": "YearKind",
}


def tidy_for_clients(document: Schema) -> None:
    schemas = document["components"]["schemas"]
    parameters = []
    for path in document["paths"].values():
        for operation in path.values():
            parameters += [(each["name"], each["schema"]) for each in operation.get("parameters", ())]
            if form := operation.get("requestBody", {}).get("content", {}).get("multipart/form-data"):
                parameters += schemas[form["schema"]["$ref"].rpartition("/")[2]]["properties"].items()
    for _, schema in parameters:
        _never_null(schema)
    fields = [field for schema in schemas.values() for field in schema.get("properties", {}).items()]
    for name, field in fields + parameters:
        # Generators would name a class after the title, and the field's name says the same.
        field.pop("title", None)
        for schema in _leaves(field):
            if schema.get("type") == "number":
                schema["format"] = "double"  # or else Java gets a BigDecimal
            if "enum" in schema:
                _name_choices(name, schema, schemas)
    document["components"]["schemas"] = dict(sorted(schemas.items()))


def _never_null(schema: Schema) -> None:
    """A query, header or form has no null: a client would send the word."""
    others = [each for each in schema.get("anyOf", ()) if each != {"type": "null"}]
    if len(others) == 1:
        del schema["anyOf"]
        schema.update(others[0])


def _leaves(schema: Schema) -> Iterator[Schema]:
    yield schema
    for child in (*schema.get("anyOf", ()), *filter(None, [schema.get("items")])):
        yield from _leaves(child)


def _name_choices(field: str, schema: Schema, schemas: Schema) -> None:
    """Give every field with the same choices one named type, in place of a class for each field."""
    choices = {"type": schema.pop("type"), "enum": schema.pop("enum")}
    name = next((name for name, known in schemas.items() if known.get("enum") == choices["enum"]), None)
    if name is None:
        name = (
            _CHOICE_NAMES.get(choices["enum"][0])
            or _CHOICE_NAMES.get(" ".join(map(str, choices["enum"])))
            or _CHOICE_NAMES.get(field)
            or field.title().replace("_", "")
        )
        assert name not in schemas, f"add {field} to _CHOICE_NAMES"
        schemas[name] = choices | {"title": name}
    schema["$ref"] = f"#/components/schemas/{name}"
