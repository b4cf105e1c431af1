def test_a_job_runs(client, finish):
    assert finish(client.post("/v1/squares", json={"numbers": [1, 2, 3]})) == {"squares": [1, 4, 9]}
    assert client.get("/openapi.json").status_code == 200
    print(client.get("/metrics").text[-900:], client.get("/v1/jobs").text)
