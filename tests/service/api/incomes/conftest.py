import pytest


@pytest.fixture
def income(client):
    def post(status=200, **request):
        response = client.post("/v1/incomes", json={"age": None if "birth_date" in request else 67} | request)
        assert response.status_code == status, response.text
        return response.json()

    return post
