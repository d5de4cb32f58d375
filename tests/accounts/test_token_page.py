from rostering.models import ApiToken

PAYROLL = {"name": "Payroll", "access": "read", "all_wards": "on"}


def test_a_reload_makes_no_second_token_but_a_fresh_form_does(admin_client):
    sent = PAYROLL | {"newest": admin_client.get("/tokens/").context["form"]["newest"].value()}
    fresh = admin_client.post("/tokens/", sent).context["form"]
    assert "has been made already" in admin_client.post("/tokens/", sent, follow=True).text
    assert ApiToken.objects.count() == 1
    assert admin_client.post("/tokens/", PAYROLL | {"newest": fresh["newest"].value()}).context["secret"]


def test_it_is_kept_who_made_and_who_revoked_a_token(admin_client, admin):
    admin_client.post("/tokens/", PAYROLL)
    admin_client.post(f"/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert list(ApiToken.objects.values_list("created_by", "revoked_by")) == [(admin.pk, admin.pk)]
