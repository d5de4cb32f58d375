import os
import subprocess
import sys


def test_the_deployment_check_is_clean_behind_tls(tmp_path):
    env = os.environ | {"PLANE_DATA_DIR": str(tmp_path), "PLANE_URL": "https://plane.example.org"}
    command = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level", "WARNING"]
    done = subprocess.run(command, env=env, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("System check identified no issues (0 silenced).\n", "")


def test_plain_http_works_on_loopback_under_a_strict_policy(client, db):
    response = client.get("/sign-in/", headers={"Host": "127.0.0.1:8000"})
    assert response.status_code == 200
    assert not response.cookies["csrftoken"]["secure"]
    policy = response["Content-Security-Policy"]
    assert {"default-src 'none'", "script-src 'self'", "style-src 'self'"} <= set(policy.split("; "))
