import re

import pytest
from django.core.management import call_command

from rostering.models import ApiToken

from .conftest import Api, problem


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer plane_wrong", "Basic YTpi", "Bearer é"])
def test_without_a_good_token_the_answer_is_401(client, ward, header):
    response = client.get("/api/v1/wards/", headers={"Authorization": header})
    problem(response, 401)
    assert response["WWW-Authenticate"] == "Bearer"


def test_being_signed_in_is_no_token(admin_client):
    problem(admin_client.get("/api/v1/wards/"), 401)


def test_the_command_prints_a_token_and_nothing_else(ward, capsys):
    call_command("create_token", "Payroll")
    printed = capsys.readouterr()
    assert re.fullmatch(r"plane_\S{43}\n", printed.out) and not printed.err
    assert Api(printed.out.strip()).patch("wards/CARD/", {"name": "Heart"}).status_code == 200
    assert printed.out.strip() not in str(ApiToken.objects.values().get())


def test_other_wards_do_not_exist_for_a_token(ward_api, other_ward):
    theirs = other_ward.rosters.get()
    run = theirs.runs.create()
    assert [row["code"] for row in ward_api.get("wards/").json()["results"]] == ["CARD"]
    assert ward_api.get("rosters/?ward=SURG").json()["count"] == ward_api.get("runs/").json()["count"] == 0
    for path in ("wards/SURG/", "wards/SURG/staff/", f"rosters/{theirs.pk}/", f"runs/{run.pk}/"):
        problem(ward_api.get(path), 404)
    for path in (f"rosters/{theirs.pk}/runs/", f"rosters/{theirs.pk}/publish/", f"runs/{run.pk}/stop/"):
        problem(ward_api.post(path, {}), 404)
    problem(ward_api.put("wards/SURG/demands/", []), 404)
    problem(ward_api.delete(f"wards/CARD/rules/{other_ward.rules.get().pk}/"), 404)
    problem(ward_api.post("rosters/", {"ward": "SURG", "start": "2027-01-04", "end": "2027-01-10"}), 404)


def test_what_the_hospital_shares_takes_a_token_for_all_wards(ward_api):
    problem(ward_api.post("wards/", {"code": "NEW", "name": "New"}), 403)
    problem(ward_api.delete("wards/CARD/"), 403)
    problem(ward_api.patch("wards/CARD/", {"retired": True}), 403)
    problem(ward_api.post("agreements/", {"code": "X", "name": "X"}), 403)
    problem(ward_api.post("rules/", {"kind": "shifts_per_day", "parameters": {"at_most": 1}}), 403)


def test_a_reading_token_changes_nothing(reader):
    assert reader.get("wards/CARD/demands/").status_code == 200
    assert problem(reader.put("wards/CARD/demands/", []), 403)["detail"] == "This token may only read."


def test_an_admin_makes_a_token_sees_it_once_and_revokes_it(admin_client, ward, other_ward):
    page = admin_client.post("/tokens/", {"name": "Payroll", "access": "read", "wards": [ward.pk]})
    secret = page.context["secret"]
    assert secret in page.text and secret not in admin_client.get("/tokens/").text
    api = Api(secret)
    assert api.get("wards/").json()["count"] == 1
    problem(api.delete("wards/CARD/staff/ann/"), 403)
    token = ApiToken.objects.get()
    assert token.last_used_at
    admin_client.post(f"/tokens/{token.pk}/revoke/")
    problem(api.get("wards/"), 401)


def test_a_token_needs_wards(admin_client):
    assert "Choose either" in admin_client.post("/tokens/", {"name": "Payroll", "access": "read"}).text
    assert not ApiToken.objects.exists()


def test_only_admins_manage_tokens(head_nurse_client):
    assert head_nurse_client.get("/tokens/").status_code == 403
