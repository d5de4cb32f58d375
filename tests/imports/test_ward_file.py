from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from rostering.models import Ward

TESTS = Path(__file__).parents[1]
PAPER = TESTS.parent / "examples/paper/ward.json"


def upload(client, content, code=""):
    return client.post("/upload-ward/", {"file": SimpleUploadedFile("ward", content), "code": code})


@pytest.mark.parametrize(
    "file", [PAPER, *sorted((TESTS / "formats/samples").iterdir())], ids=lambda f: f.name
)
def test_each_format_becomes_a_ward_with_a_code_of_its_own(admin_client, file):
    addresses = {upload(admin_client, file.read_bytes()).url for _ in range(2)}
    assert addresses == {f"/wards/{ward.code}/" for ward in Ward.objects.all() if ward.people.exists()}
    assert len(addresses) == 2


def test_refusals_stand_at_their_field(admin_client, ward):
    assert list(upload(admin_client, PAPER.read_bytes(), "CARD").context["form"].errors) == ["code"]
    assert "Line 1" in upload(admin_client, b'{"name": }').context["form"].errors["file"][0]
    assert Ward.objects.count() == 1


def test_only_admins_upload_a_ward(head_nurse_client):
    assert upload(head_nurse_client, PAPER.read_bytes()).status_code == 403
