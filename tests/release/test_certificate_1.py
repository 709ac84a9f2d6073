"""A certificate of format 1 still verifies. Never write tests/data/certificate-1 again."""

from pathlib import Path

import pytest

import courseswarm as cs

DATA = Path(__file__).parents[1] / "data"


@pytest.mark.parametrize("name", ["choices", "sections", "degrees"])
def test_every_bound_is_verified(name):
    found = cs.verify(cs.read(DATA / "programmes-1" / name), DATA / "certificate-1" / name)
    assert found.verified and len(found.claims) >= 6, found.summary()
