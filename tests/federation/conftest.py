import pytest
from federation.study import inside_gasfmu


@pytest.fixture(scope="session")
def inside(tmp_path_factory):
    results = inside_gasfmu(tmp_path_factory.mktemp("inside"))
    assert results["station.power"][-1] < 0.9 * results["station.power"][0]
    return results
