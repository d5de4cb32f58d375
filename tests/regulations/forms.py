"""What a browser would send for a page's rule form, untouched."""

from html.parser import HTMLParser


class Filled(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.data, self.select, self.in_template = {}, None, False
        self.feed(html[html.index('<form id="rule"') :])

    def handle_starttag(self, tag, pairs):
        attrs = dict(pairs)
        if tag == "template":
            self.in_template = True
        elif tag == "select":
            self.select = attrs["name"]
        elif tag == "option" and ("selected" in attrs or self.select not in self.data):
            self.data[self.select] = [attrs["value"]]
        elif tag == "input" and not self.in_template:
            tickable = attrs.get("type") in ("checkbox", "radio")
            if not tickable or "checked" in attrs:
                self.data.setdefault(attrs["name"], []).append(attrs.get("value", "on" if tickable else ""))

    def handle_endtag(self, tag):
        self.in_template = self.in_template and tag != "template"


def form_of(client, url, **changes):
    response = client.get(url)
    assert response.status_code == 200
    return Filled(response.text).data | changes


def submit(client, url, **changes):
    return client.post(url, form_of(client, url, **changes))


def preview(client, url, **changes):
    return client.post(url, form_of(client, url, **changes), headers={"HX-Request": "true"})
