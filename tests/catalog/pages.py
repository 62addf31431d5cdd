from html import unescape

from django.urls import reverse
from django.utils.html import strip_tags


def url(name, *arguments):
    return reverse(f"admin:catalog_{name}", args=arguments)


def text_of(response):
    return " ".join(unescape(strip_tags(response.content.decode().replace("><", "> <"))).split())
