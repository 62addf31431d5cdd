"""A newcomer's hands: they find buttons and fields by the words on the page, in any language."""

import os
import re
from pathlib import Path

from django.utils import translation

from conformity.accounts import set_up
from tests.fixtures.browser import inspect
from tests.fixtures.people import PASSWORD
from tests.fixtures.reports import text_of


class Newcomer:
    """Words are given in English and looked for in translation."""

    def __init__(self, page, journey, language):
        self.page, self.journey, self.language = page, journey, language
        self.inspected = []

    def words(self, english):
        with translation.override(self.language):
            text = translation.gettext(english)
        return re.compile(rf"^\s*{re.escape(text)}\s*$", re.IGNORECASE)

    def look(self, name):
        self.inspected.append(name)
        inspect(self.page, f"{self.journey}-{len(self.inspected):02}-{name}")

    def open(self, control):
        with self.page.expect_navigation():
            control.click()

    def press(self, english):
        main, name = self.page.locator("main"), self.words(english)
        self.open(main.get_by_role("button", name=name).or_(main.get_by_role("link", name=name)).first)

    def fill(self, **values):
        """By the field's name, with `__` for a hyphen. True ticks a box, and a list is chosen from by its label."""
        for name, value in values.items():
            field = self.page.locator(f'main [name="{name.replace("__", "-")}"]')
            if value is True:
                field.check()
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)

    def tick(self, label):
        self.page.get_by_label(label).check()

    def pick(self, name, typed):
        """From a list that is searched by typing."""
        self.page.locator(f'[name="{name}"] + .select2').click()
        with self.page.expect_response(lambda response: f"term={typed}&" in response.url):
            self.page.locator(".select2-search__field").fill(typed)
        self.page.locator(".loading-results").wait_for(state="detached")
        self.page.locator(".select2-results__option--highlighted").click()

    def set_up(self, laboratory, **account):
        self.page.goto(set_up.link_path())
        if self.language != "en":
            with self.page.expect_navigation():
                self.page.select_option(".language select", self.language)
        self.fill(**{f"laboratory__{name}": value for name, value in laboratory.items()}, **account)
        self.fill(new_password=PASSWORD, repeated_password=PASSWORD)
        self.look("set-up")
        self.press("Set up and sign in")

    def issue_report(self):
        """Gives the text of the PDF."""
        self.look("report-draft")
        self.fill(password=PASSWORD)
        self.press("Authorise and issue")
        self.look("report")
        link = self.page.get_by_role("link", name=self.words("Download the PDF"))
        pdf = self.page.request.get(link.get_attribute("href")).body()
        if folder := os.environ.get("SCREENSHOTS"):
            Path(folder, f"{self.journey}.pdf").write_bytes(pdf)
        return text_of(pdf)
