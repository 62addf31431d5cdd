"""The legal acts whose limits are shipped: what each is, where its values were read, and what to check."""

from dataclasses import dataclass

from conformity.language import gettext, gettext_noop


@dataclass(frozen=True)
class Act:
    """Its texts are kept in English; ``title`` and ``cautions`` are in the active language."""

    name: str
    english_title: str
    subject: str
    legal_reference: str
    english_source: str
    english_cautions: tuple[str, ...]
    prescribed_rule: str = ""
    forbidden_rules: tuple[str, ...] = ()
    is_template: bool = False

    @property
    def title(self) -> str:
        return gettext(self.english_title)

    @property
    def cautions(self) -> tuple[str, ...]:
        return tuple(gettext(caution) for caution in self.english_cautions)


_TRANSCRIBED = gettext_noop(
    "A language model transcribed these values, and nobody has checked them against the official gazette. "
    "Do that, and look for later amendments, before you judge a real sample."
)
_SECOND_HAND = gettext_noop(
    "These values come from other people's accounts of the act, and only part of it is here. Treat them as examples."
)
_EU_COPY = gettext_noop("An unofficial copy of the act's text: `legalize-dev/legalize-eu` on GitHub")
# Uncertainty may not serve as extra tolerance: Directive (EU) 2020/2184, Annex III, Part B.
_NO_EXTRA_TOLERANCE = ("guarded-rejection", "prove=nonconformity")
_RECOMMENDED_VALUES = gettext_noop(
    "Whether a row is a limit, an indicator or an action value is the transcriber's reading."
)

_ACTS = (
    Act(
        "eu-drinking-water-2020-2184",
        gettext_noop("Drinking water (EU)"),
        "drinking-water",
        gettext_noop("Directive (EU) 2020/2184"),
        _EU_COPY,
        (
            _TRANSCRIBED,
            _RECOMMENDED_VALUES,
            gettext_noop(
                "The limit for each pesticide reaches only the substances that the catalog classes as pesticides."
            ),
        ),
        forbidden_rules=_NO_EXTRA_TOLERANCE,
    ),
    Act(
        "pl-drinking-water-2026-748",
        gettext_noop("Drinking water (Poland)"),
        "drinking-water",
        "Dz.U. 2026 poz. 748",
        gettext_noop("An automatic conversion of the act's PDF: `PolskiAgentW/dziennik-ustaw-md` on GitHub"),
        (
            _TRANSCRIBED,
            _RECOMMENDED_VALUES,
            gettext_noop(
                "The act applies from 24 June 2026. The conversion scrambled parts of Annex 1, so begin your check "
                "with tables `A.3`, `C.2` and `D.1` and items `B.1` to `B.5`."
            ),
            gettext_noop("Conductivity is limited at 25 °C here, and at 20 °C in the EU directive."),
        ),
        forbidden_rules=_NO_EXTRA_TOLERANCE,
    ),
    Act(
        "us-drinking-water-40-cfr-141",
        gettext_noop("Drinking water (United States)"),
        "drinking-water",
        "40 CFR 141.61, 141.62, 141.64, 141.66",
        gettext_noop("An unofficial copy of the act's text: `AlextheYounga/ecfr` on GitHub"),
        (
            _TRANSCRIBED,
            gettext_noop("The copy shows no amendment after 2024. The PFAS limits may have changed since."),
            gettext_noop(
                "Lead, copper and microbiology are regulated elsewhere and are not here. "
                "Nor are the postponed limits for aldicarb and its metabolites."
            ),
            gettext_noop(
                "Many limits apply to a running annual average, and only to some kinds of water system. "
                "One sample's verdict is not the system's compliance."
            ),
            gettext_noop("Nitrate and nitrite are limited as nitrogen. Say in each result's name which form it is."),
        ),
        forbidden_rules=_NO_EXTRA_TOLERANCE,
    ),
    Act(
        "eu-ambient-air-2008-50",
        gettext_noop("Ambient air (EU)"),
        "ambient-air",
        gettext_noop("Directive 2008/50/EC"),
        _EU_COPY,
        (
            _TRANSCRIBED,
            gettext_noop(
                "The copy gives 11 December 2026 as the end of validity. "
                "The limits of Directive (EU) 2024/2881, which follows it, are not here."
            ),
            gettext_noop(
                "The caps on uncertainty are those for fixed measurements; indicative ones may be less exact."
            ),
        ),
    ),
    Act(
        "rs-ambient-air-11-2010",
        gettext_noop("Ambient air (Serbia)"),
        "ambient-air",
        "Sl. glasnik RS 11/2010",
        gettext_noop("The City of Pančevo's monitoring page, of about 2018: `monitoring.pancevo.rs/kriterijumi.php`"),
        (
            _TRANSCRIBED,
            _SECOND_HAND,
            gettext_noop("The page does not name the decree, so the legal reference is inferred."),
        ),
    ),
    Act(
        "rs-environmental-noise-75-2010",
        gettext_noop("Environmental noise (Serbia)"),
        "environmental-noise",
        "Sl. glasnik RS 75/2010",
        gettext_noop("Articles on Belgrade's acoustic zones at `blic.rs`, `tip.rs` and `zelenalinija.com`"),
        (
            _TRANSCRIBED,
            _SECOND_HAND,
            gettext_noop(
                "Zones 4 and 6 and all indoor limits are missing. "
                "Day runs from 6 to 18 o'clock, evening to 22 and night to 6."
            ),
        ),
    ),
    Act(
        "eu-workplace-noise-2003-10",
        gettext_noop("Workplace noise (EU)"),
        "workplace-noise",
        gettext_noop("Directive 2003/10/EC"),
        _EU_COPY,
        (
            _TRANSCRIBED,
            gettext_noop(
                "The limit and both action values apply at once. The limit allows for hearing protectors and the "
                "action values do not. Some duties begin when an action value is merely reached."
            ),
        ),
    ),
    Act(
        "uredba-5-2016",
        gettext_noop("Emissions from stationary sources (Serbia): template for a permit"),
        "waste-gas",
        "Sl. glasnik RS 5/2016, čl. 31(2)",
        gettext_noop("Article 31(2), as laboratories' procedures give it"),
        (
            gettext_noop(
                "The decree sets the decision rule and no limits. Copy this template, and enter the emission limit "
                "values and the reference oxygen content from the plant's permit."
            ),
        ),
        prescribed_rule="uredba-5-2016",
        is_template=True,
    ),
)
ACTS = {act.name: act for act in _ACTS}
