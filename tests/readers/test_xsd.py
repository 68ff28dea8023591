import subprocess

import pytest


def validates(xsd, ids):
    done = subprocess.run(
        ["xmllint", "--nonet", "--noout", "--schema", xsd, ids], capture_output=True, encoding="utf-8", check=False
    )
    # 3 is an invalid document; any other failure is about the XSD or the call.
    assert done.returncode in (0, 3), done.stderr
    return done.returncode == 0


@pytest.mark.parametrize(
    ("xsd", "takes_extended"), [("ids-0.9.xsd", False), ("ids-1.0.xsd", False), ("ids-extended.xsd", True)]
)
def test_xmllint_tells_standard_from_extended_ids_without_a_network(root, xsd, takes_extended):
    assert validates(root / "schemas" / xsd, root / "examples/house.ids")
    assert validates(root / "schemas" / xsd, root / "examples/building/fire-resistance.ids") == takes_extended
