import pytest

from support.serving import serving


@pytest.fixture(scope="module")
def site(history):
    with serving(history) as served:
        yield served
