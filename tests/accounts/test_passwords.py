import re
from datetime import timedelta

from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F, Value
from django.db.models.functions import Concat
from django.test import Client
from django.urls import reverse

from tests.fixtures.hospital import PASSWORD, client_of

NEW = {"new_password1": "another long password", "new_password2": "another long password"}


def sign_in(name, password=PASSWORD):
    return Client().post(reverse("login"), {"username": name, "password": password})


def lock_out(name):
    assert [sign_in(name, "wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]


def follow_link(link):
    client = Client()
    form = client.get(link)
    return form.status_code == 302 and client.post(form.url, NEW).status_code == 302


def test_five_wrong_passwords_lock_one_user_out_for_a_while(viewer, admin):
    lock_out("viewer")
    assert "Too many tries" in sign_in("viewer").text
    assert sign_in("admin").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in("viewer").status_code == 302


def test_an_admin_sees_and_ends_a_lock_out(viewer, admin_client):
    lock_out("viewer")
    assert "Locked out" in admin_client.get(reverse("users")).text
    admin_client.post(reverse("user_unlock", args=[viewer.pk]))
    assert sign_in("viewer").status_code == 302


def test_a_changed_password_signs_other_devices_out(viewer, viewer_client):
    other_device = client_of(viewer)
    assert viewer_client.post(reverse("account"), NEW | {"old_password": "wrong"}).status_code == 200
    assert viewer_client.post(reverse("account"), NEW | {"old_password": PASSWORD}).status_code == 302
    assert (viewer_client.get("/").status_code, other_device.get("/").status_code) == (200, 302)


def test_an_admins_link_works_once_and_ends_a_lock_out(viewer, admin_client):
    lock_out("viewer")
    link = admin_client.post(reverse("user_link", args=[viewer.pk])).context["url"]
    assert follow_link(link)
    assert not follow_link(link)
    assert sign_in("viewer", NEW["new_password1"]).status_code == 302


def test_a_forgotten_password_is_reset_by_email(client, viewer, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    User.objects.update(email="viewer@example.org")
    url = reverse("forgotten_password")
    answers = [client.post(url, {"email": f"{name}@example.org"}).url for name in ("viewer", "nobody")]
    assert answers[0] == answers[1]
    [mail] = mailoutbox
    assert follow_link(re.search(r"http\S+", mail.body)[0])


def test_links_that_are_handed_out_lead_to_the_public_address(
    client, viewer, ward, admin_client, settings, mailoutbox
):
    settings.EMAIL_CONFIGURED, settings.PUBLIC_URL = True, "https://roster.example.org"
    viewer.email = "gil@example.org"
    viewer.save()
    client.post(reverse("forgotten_password"), {"email": viewer.email}, headers={"Host": "testserver:8123"})
    nurses = admin_client.post(reverse("nurse_links", args=[ward.code]), {"give": "all"}, follow=True)
    links = [
        re.search(r"http\S+", mailoutbox[0].body)[0],
        admin_client.post(reverse("user_link", args=[viewer.pk])).context["url"],
        nurses.context["rows"][0][1],
    ]
    assert {link.split("/")[2] for link in links} == {"roster.example.org"}
    assert follow_link(links[0].removeprefix(settings.PUBLIC_URL))


def test_a_mailbox_cannot_be_flooded_with_links(client, viewer, admin, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    User.objects.update(email=Concat("username", Value("@example.org")))
    for name in ("viewer", "VIEWER", "viewer", "admin"):
        answer = client.post(reverse("forgotten_password"), {"email": f"{name}@example.org"}, follow=True)
        assert "a link is on its way" in answer.text
    assert [mail.to for mail in mailoutbox] == [["viewer@example.org"], ["admin@example.org"]]


def test_without_email_she_is_sent_to_an_admin(client, viewer, mailoutbox):
    User.objects.update(email="viewer@example.org")
    assert (
        "Ask a hospital admin"
        in client.post(reverse("forgotten_password"), {"email": "viewer@example.org"}).text
    )
    assert not mailoutbox


def test_capitals_in_a_username_neither_keep_her_out_nor_give_more_tries(viewer):
    assert sign_in("Viewer").status_code == 302
    for name in ("viewer", "nobody"):
        spellings = [name, name.upper(), name.title(), name, name.upper()]
        assert [sign_in(typed, "wrong").status_code for typed in spellings] == [200, 200, 200, 200, 429]


def test_a_new_user_can_ask_for_a_link_unless_there_is_single_sign_on(client, db, settings, mailoutbox):
    settings.EMAIL_CONFIGURED = True
    User.objects.create_user("gil", "gil@example.org")
    User.objects.create_user("hal", "hal@example.org", is_active=False)
    for settings.OIDC_ISSUER, sent in (("https://sign-on.example.org", 0), ("", 1)):
        for name in ("gil", "hal"):
            client.post(reverse("forgotten_password"), {"email": f"{name}@example.org"})
        assert len(mailoutbox) == sent
    assert follow_link(re.search(r"http\S+", mailoutbox[0].body)[0])
