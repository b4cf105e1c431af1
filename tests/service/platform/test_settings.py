from pathlib import Path

import pytest
from pydantic import ValidationError

from glidecover_service.platform.settings import Settings, get_settings, unknown_variables, variable


@pytest.mark.parametrize(
    ("settings", "needs_keys"),
    [
        ({}, False),
        ({"host": "localhost"}, False),
        ({"host": "::1"}, False),
        ({"host": "0.0.0.0"}, True),
        ({"host": "::"}, True),
        ({"host": "pensions.example"}, True),
        ({"require_auth": True}, True),
        ({"database_url": "postgresql://localhost/glidecover"}, True),
    ],
)
def test_only_the_local_default_runs_without_keys(settings, needs_keys):
    assert Settings(**settings).needs_keys == needs_keys


def test_settings_come_from_the_environment(configure):
    configure(max_body_bytes="2MiB", log_level="DEBUG", database_url="postgresql+psycopg://db/x", port="")
    settings = get_settings()
    assert (settings.max_body_bytes, settings.log_level, settings.port) == (2**21, "debug", 8000)
    assert settings.database_url == "postgresql://db/x"
    assert settings.result_expiry_days is None


@pytest.mark.parametrize(
    "bad",
    [
        {"max_queued_jobs": 0},
        {"result_expiry_days": "nan"},
        {"max_body_bytes": "0"},
        {"port": "http://secret:8000"},
        *(
            {"path_prefix": bad}
            for bad in ("secret", "//secret", "https://secret", "/a/../b", "/a b", "/v1/secret")
        ),
        {"database_url": "mysql://a:secret@db"},
    ],
)
def test_a_bad_setting_is_refused_without_being_repeated(bad):
    with pytest.raises(ValidationError) as refusal:
        Settings(**bad)
    assert "secret" not in str(refusal.value)


def test_what_kubernetes_sets_for_its_services_is_no_setting(configure):
    for service, address in ("", "tcp://127.0.0.1:80"), ("api_", "udp://[::1]:80"):
        names = (
            "port",
            "port_80_tcp",
            "port_80_tcp_addr",
            "service_host",
            "service_port",
            "service_port_http",
        )
        values = (address, address, "127.0.0.1", "127.0.0.1", 80, 80)
        configure(**{service + name: value for name, value in zip(names, values, strict=True)})
    configure(prot=8080)
    assert (get_settings().port, unknown_variables()) == (8000, ["GLIDECOVER_PROT"])


def test_the_manual_lists_every_setting():
    manual = (Path(__file__).parents[3] / "docs" / "operations.md").read_text()
    assert [name for name in Settings.model_fields if f"`{variable(name)}`" not in manual] == []
