"""The first promise: a program written against a release keeps working."""

import copy

import pytest
import yaml

from glidecover_service.launch.app import create_app
from tests.promises.keep_release import RELEASES, read_kept, write_kept
from tests.promises.spec_losses import losses


@pytest.fixture(scope="module")
def spec():
    return create_app().openapi()


@pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda folder: folder.name)
def test_the_api_still_offers_all_that_a_release_did(spec, release):
    assert losses(yaml.safe_load(read_kept(release / "openapi.yaml")), spec) == []


def test_a_spec_is_kept_compressed_and_reads_back_whole(tmp_path):
    text = read_kept(RELEASES / "0.2.0/openapi.yaml") + "# κ\n"
    write_kept(tmp_path / "openapi.yaml", text)
    (kept,) = tmp_path.iterdir()
    assert kept.name == "openapi.yaml.xz"
    assert kept.stat().st_size < len(text) / 5
    assert read_kept(tmp_path / "openapi.yaml") == text


def changed(spec, path, change):
    """A copy of the spec, with `change` called on the node at a space-separated path."""
    node = copied = copy.deepcopy(spec)
    for key in path.split():
        node = node[int(key) if isinstance(node, list) else key]
    change(node)
    return copied


SCHEMAS = "components schemas"


@pytest.mark.parametrize(
    ("path", "change", "loss"),
    [
        ("paths", lambda paths: paths.pop("/v1/advice"), "POST /v1/advice is gone"),
        ("paths /v1/advice post", lambda post: post.update(operationId="x"), "operationId changed"),
        ("paths /v1/advice post responses", lambda statuses: statuses.pop("200"), "200 is gone"),
        ("paths /v1/jobs get parameters", lambda given: given.pop(), "is gone"),
        ("paths /v1/jobs get parameters 0", lambda given: given.update(required=True), "is now required"),
        (f"{SCHEMAS} Member properties", lambda fields: fields.pop("salary"), "member.salary is gone"),
        (f"{SCHEMAS} Member required", lambda names: names.append("sex"), "member.sex is now required"),
        (f"{SCHEMAS} Member properties balance", lambda field: field.update(maximum=1), "maximum changed"),
        (
            f"{SCHEMAS} Member properties balance",
            lambda field: field.update(type="integer"),
            "no longer be number",
        ),
        (f"{SCHEMAS} Member properties id anyOf", lambda kinds: kinds.pop(), "id can no longer be null"),
        (
            f"{SCHEMAS} Member properties id anyOf 0",
            lambda field: field.update(pattern="a"),
            "pattern changed",
        ),
        (
            f"{SCHEMAS} GoalStrategy enum",
            lambda choices: choices.append("x"),
            "the choices changed",
        ),
        (f"{SCHEMAS} Parameter enum", lambda choices: choices.pop(), "the choices changed"),
        (
            f"{SCHEMAS} FrontierRequest properties points",
            lambda field: field.update(default=3),
            "default changed",
        ),
        (f"{SCHEMAS} Holdings properties", lambda fields: fields.pop("cash"), "cash is gone"),
        (f"{SCHEMAS} Holdings required", lambda names: names.pop(), "cash is no longer required"),
        (
            f"{SCHEMAS} Holdings properties",
            lambda fields: fields.update(cash={"anyOf": [{"type": "number"}, {"type": "null"}]}),
            "cash can now be null",
        ),
    ],
)
def test_the_check_sees_each_kind_of_loss(spec, path, change, loss):
    assert any(loss in found for found in losses(spec, changed(spec, path, change)))


@pytest.mark.parametrize(
    ("path", "change"),
    [
        ("paths", lambda paths: paths.update({"/v1/more": paths["/v1/advice"]})),
        (f"{SCHEMAS} Goal properties", lambda fields: fields.update(more={"type": "number"})),
        (f"{SCHEMAS} Holdings properties", lambda fields: fields.update(more={"type": "number"})),
        (f"{SCHEMAS} FrontierRequest properties points", lambda field: field.update(maximum=9999)),
    ],
)
def test_the_check_allows_additions(spec, path, change):
    assert losses(spec, changed(spec, path, change)) == []
