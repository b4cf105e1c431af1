import pytest

from glidecover.plan.basis import resolve
from glidecover_service.api.censuses.intake import is_small, take_in
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.platform.outages import is_full_disk
from tests.support.members import member_file


def test_a_full_disk_under_the_separate_reader_is_an_outage_and_no_fault(tmp_path):
    (path := tmp_path / "members.csv").write_text(member_file(balance=["50000"] * 10_000))
    with path.open("rb") as file, open("/dev/full", "r+b") as scratch:
        assert not is_small(file)
        with pytest.raises(OSError, match="reader") as raised:
            take_in(file, ReadingOptions(), resolve([]), scratch)
    assert is_full_disk(raised.value)
