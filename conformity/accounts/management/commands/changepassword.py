from django.core.management.base import BaseCommand, CommandError, CommandParser


class Command(BaseCommand):
    """Takes the place of Django's command, which would go round the trail."""

    help = "Use `labcompliance password USERNAME`. The first user is made through the link that `serve` prints."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?")

    def handle(self, *args: object, **options: object) -> None:
        raise CommandError(self.help)
