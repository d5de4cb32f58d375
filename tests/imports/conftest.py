import pytest
from django.core.files.uploadedfile import SimpleUploadedFile


class Desk:
    """The import page, as a browser uses it: the file goes along with every request."""

    def __init__(self, client):
        self.client = client

    def preview(self, kind, content, words=None, **answers):
        content = content.encode() if isinstance(content, str) else content
        fields = {
            "kind": kind,
            "file": SimpleUploadedFile("sheet", content),
            "word": [f'["{topic}", "{text}"]' for topic, text in words or {}],
            "meaning": [f"={meaning}" for meaning in (words or {}).values()],
        }
        return self.client.post("/wards/CARD/import/", fields | answers)

    def confirm(self, *args, **answers):
        seen = self.preview(*args, **answers).context["seen"]
        return self.preview(*args, **answers, confirm=seen.fingerprint())


@pytest.fixture
def desk(head_nurse_client):
    return Desk(head_nurse_client)
