import pytest


@pytest.fixture(params=["network", "fmu"])
def engine(request):
    return request.param
