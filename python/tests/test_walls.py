"""Walls, from what Python holds."""

import pytest

import covercert

ROOM = "POLYGON((0 0, 10 0, 10 10, 0 10, 0 0))"
SHED = "POLYGON((4 4, 6 4, 6 6, 4 6, 4 4))"


class Screen:
    @property
    def __geo_interface__(self):
        return {"type": "LineString", "coordinates": ((5, -1), (5, 11))}


def test_a_line_hides_half_a_room():
    found = covercert.verify([(1, 1)], ROOM, radius="unlimited", walls=[Screen(), "region"], lonlat=False)
    assert float(found.covered_share) == pytest.approx(0.5)
    assert found.no_range_covers
    assert len(found.gaps) == 1


def test_a_site_in_a_wall_is_listed_or_moved():
    sites = [{"name": "porch", "x": 4.2, "y": 5, "range": 99}]
    assert covercert.verify(sites, ROOM, walls=SHED, lonlat=False).inside_walls == ["porch"]
    moved = covercert.verify(sites, ROOM, walls=SHED, snap=0.5, lonlat=False, certificate=True)
    assert float(moved.covered_share) == pytest.approx(40 / 96)
    assert covercert.check(moved.certificate).valid


def test_other_commands_refuse_walls():
    with pytest.raises(covercert.CovercertError, match="cannot honour walls"):
        covercert.bound([(1, 1, 20)], ROOM, walls=SHED, lonlat=False)
    with pytest.raises(covercert.CovercertError, match="cannot honour walls"):
        covercert.search(ROOM, discs=2, walls=SHED)
