"""What the rows of one run share: the two versions, the sizes and the laboratories."""

import pstats
from argparse import Namespace
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

from benchmarks import results, versions
from benchmarks.sites import Site
from benchmarks.versions import Version

#: Results that a laboratory of the usual size has stored.
STORED = 10_000
IMPORT_OPTIONS = ("--agreement", results.AGREEMENTS[0], "--user", "analyst")


class Comparison:
    def __init__(self, options: Namespace, folder: Path, cleanup: ExitStack) -> None:
        self.options, self.folder, self.cleanup = options, folder, cleanup
        self.release = versions.from_history(versions.RELEASE, folder)
        baseline = versions.from_history(options.against, folder) if options.against else self.release
        #: The present version is the last. It is profiled alone.
        self.versions = [versions.working_tree()] if options.profile else [baseline, versions.working_tree()]
        #: What multiplies the usual sizes.
        self.factors = {"usual": [1], "tenfold": [10], None: [1, 10]}[options.size]
        #: By the number of results, a site for each version, into which that version has imported them.
        self.imported: dict[int, dict[int, Site]] = {}
        self._at_work: dict[int, list[Site]] = {}

    def scaled(self, size: int) -> int:
        return max(10, round(size * self.options.scale))

    def results_file(self, size: int, *, with_limits: bool = False) -> Path:
        path = self.folder / f"{size}{'-with-limits' if with_limits else ''}.csv"
        return path if path.exists() else results.write(path, size, with_limits=with_limits)

    def site(self, version: Version, like: Site | None = None) -> Site:
        site = Site(version, self.folder, self.options.postgresql, like)
        self.cleanup.callback(site.drop)
        return site

    @cached_property
    def empty(self) -> list[Site]:
        """For each version, a laboratory with methods, clients and agreements, and no sample."""
        return self._for_each_version(self._opened)

    def at_work(self, factor: int) -> list[Site]:
        """For each version, a laboratory with stored results and today's work."""
        if factor not in self._at_work:
            site = self.site(self.release, like=self._opened)
            site.run("labcompliance", "import", self.results_file(self.scaled(STORED * factor)), *IMPORT_OPTIONS)
            site.run("benchmarks.day", factor)
            self._at_work[factor] = self._for_each_version(site)
        return self._at_work[factor]

    def profile_path(self, name: str) -> Path:
        return self.options.profile / f"{name}.prof"

    def print_profile(self, name: str) -> None:
        pstats.Stats(str(self.profile_path(name))).sort_stats("cumulative").print_stats("conformity/", 40)

    @cached_property
    def _opened(self) -> Site:
        site = self.site(self.release)
        site.run("benchmarks.laboratory")
        return site

    def _for_each_version(self, released: Site) -> list[Site]:
        """The release makes the records, and each version migrates a copy, so both work on the very same ones."""
        sites = [self.site(version, like=released) for version in self.versions]
        for site in sites:
            site.migrate()
        return sites
