import shutil

import pytest

from support import clients
from support.close import Desk


@pytest.fixture(scope="session")
def quarter(built_once):
    return built_once("clients", clients.build)


@pytest.fixture
def firm(quarter, tmp_path):
    """A copy of the folder of support/clients.py."""
    return Desk(shutil.copytree(quarter, tmp_path / "firm"))
