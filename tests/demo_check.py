"""What a new user does first. `python -m tests.demo_check PATH/TO/plane` tries an installed Plane."""

import re
import signal
import sys
import tempfile

import requests

from .installation import Installation


def check_demo(plane, stop_with=signal.SIGTERM):
    """Serves the demo, signs in with the printed login, and makes a roster. Returns the ended process."""
    printed = plane.folder / "printed"
    with printed.open("w") as out:
        server = plane.start("serve", "--demo", "--port", plane.port, stdout=out, start_new_session=True)
    try:
        plane.wait_until_healthy(server)
        assert plane.url in printed.read_text()
        name, password = re.search(r"Username: (\S+) +Password: (\S+)", printed.read_text()).groups()
        with requests.Session() as browser:
            form = browser.get(plane.url)
            login = {
                "username": name,
                "password": password,
                "csrfmiddlewaretoken": browser.cookies["csrftoken"],
            }
            page = browser.post(form.url, login).text
            assert "Day clinic" in page
            files = re.findall(r'"(/static/[^"]+)"', page)
            assert {browser.get(plane.url + path).status_code for path in files} == {200}

        ward = plane.api("wards/day-clinic/")
        roster = plane.api("rosters/", {"ward": ward["code"], "start": "2027-01-04", "end": "2027-01-10"})
        assert plane.finished(plane.api(f"rosters/{roster['id']}/runs/", {"seconds": 1}))["state"] == "done"
        assert plane.api(f"rosters/{roster['id']}/")["assignments"]
    finally:
        server.send_signal(stop_with)
        status = server.wait(30)
    assert status == 0
    return server


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        check_demo(Installation(folder, sys.argv[1:]))
    print("The installed Plane served the demo and made a roster.")
