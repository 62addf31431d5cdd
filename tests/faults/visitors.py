"""People who work through real servers on this computer, sending the pages' own forms as a browser would."""

from functools import cache
from html.parser import HTMLParser
from itertools import cycle
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

from django.contrib.auth.hashers import PBKDF2PasswordHasher
from django.urls import reverse

from conformity.catalog.models import Parameter
from tests.fixtures.people import PASSWORD


@cache
def _real_hash():
    """The tests' own quick hash means nothing to a real server."""
    hasher = PBKDF2PasswordHasher()
    return hasher.encode(PASSWORD, hasher.salt())


class Page(NamedTuple):
    status: int
    text: str


class Inputs(HTMLParser):
    """What a page's inputs would send untouched."""

    def __init__(self, page):
        super().__init__()
        self.values = {}
        self.feed(page.text)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag == "input" and "name" in given and (given.get("type") != "checkbox" or "checked" in given):
            self.values.setdefault(given["name"], []).append(given.get("value") or "")


class Visitor:
    """Each request goes to the next of the servers, as behind a load balancer."""

    def __init__(self, user, *servers):
        user.password = _real_hash()
        user.save()
        self.username, self.statuses = user.username, []
        self._addresses = cycle([server.address for server in servers])
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self._parameters = dict(Parameter.objects.values_list("slug", "pk"))

    def open(self, path, form=None):
        body = None if form is None else urlencode(form, doseq=True).encode()
        try:
            response = self._opener.open(next(self._addresses) + path, body, timeout=120)
        except HTTPError as error:
            response = error
        with response:
            self.statuses.append(response.status)
            return Page(response.status, response.read().decode(errors="replace"))

    def fill_in(self, path, typed, *, to=None):
        """Open a page and fill in its form. Calling what this returns sends it."""
        form = Inputs(self.open(path)).values | typed
        return lambda: self.open(to or path, form)

    def sign_in(self):
        self.fill_in(reverse("accounts:sign-in"), {"username": self.username, "password": PASSWORD})()
        return self

    def results_form(self, sample, values):
        cells = {f"{sample.pk}-{self._parameters[slug]}-1-text": text for slug, text in values.items()}
        return self.fill_in(reverse("samples:grid", args=[sample.pk]), cells | {"save": ""})

    def submit(self, sample):
        step = {"step": "submit", "sample": sample.pk}
        return self.fill_in(sample.get_absolute_url(), step, to=reverse("samples:act"))()

    def review(self, sample):
        path = f"{reverse('samples:review')}?sample={sample.pk}"
        return self.fill_in(path, {"step": "review"}, to=reverse("samples:act"))()

    def report_form(self, sample):
        signing = {"language": "en", "password": PASSWORD, "authorise": ""}
        return self.fill_in(f"{reverse('reports:new')}?sample={sample.pk}", signing)
