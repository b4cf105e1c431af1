import pytest

from glidecover_service.app import create_app
from tests.support import squares


@pytest.fixture(scope="session")
def _local_app(database_url):
    """Here `client` also has the routes of a small kind of job."""
    app = create_app(database_url, needs_keys=False)
    app.include_router(squares.router)
    return app
