"""The `live` fixture. Each worker starts one spreadsheet, and resets it after each test."""

import os

import pytest

from tests.support.live.in_excel import InExcel
from tests.support.live.in_libreoffice import InLibreOffice


@pytest.fixture(scope="session")
def _spreadsheet(tmp_path_factory):
    kind = InExcel if os.environ.get("XLFUZZY_TEST_IN_EXCEL") else InLibreOffice
    spreadsheet = kind(tmp_path_factory.mktemp("spreadsheet"))
    yield spreadsheet
    spreadsheet.close()


@pytest.fixture
def live(_spreadsheet, request):
    """A running spreadsheet with the add-in loaded: LibreOffice, or on request Excel."""
    if _spreadsheet.is_excel and request.node.get_closest_marker("stand_in"):
        pytest.skip("needs the stand-ins that run in LibreOffice")
    yield _spreadsheet
    _spreadsheet.reset()
