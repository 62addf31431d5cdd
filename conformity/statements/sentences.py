"""The sentences of a statement of conformity, by the names under which a laboratory may reword them."""

from conformity.language import gettext_noop

SENTENCES = {
    "pass": gettext_noop("The sample conforms to the specified requirements for the parameters evaluated."),
    "conditional-pass": gettext_noop("The sample conditionally conforms to the specified requirements."),
    "conditional-fail": gettext_noop("The sample conditionally does not conform to the specified requirements."),
    "fail": gettext_noop("The sample does not conform to the specified requirements."),
    "incomplete": gettext_noop("The sample's conformity cannot be stated, because the evaluation is incomplete."),
    "not-evaluated": gettext_noop("No statement of conformity is given, because no result has a limit."),
    "specification": gettext_noop("Specification: {specification}."),
    "specification-verdict": gettext_noop("Against {specification}: {verdict}."),
    "not-met": gettext_noop("Requirements not met: {results}."),
    "indicator-not-met": gettext_noop("Indicator values not met: {results}."),
    "conditionally-not-met": gettext_noop("Requirements conditionally not met: {results}."),
    "conditionally-met": gettext_noop("Requirements conditionally met: {results}."),
    "met": gettext_noop("Requirements met: {parameters}."),
    "parts-not-met": gettext_noop("Parts of the specification that are not met: {parts}."),
    "parts-met": gettext_noop("Parts that are met, for the parameters evaluated: {parts}."),
    "action": gettext_noop("Action values exceeded: {results}."),
    "exceedances": gettext_noop(
        "For {parameter}, the number of exceedances allowed in a calendar year is {count}; "
        "this statement concerns only the result reported."
    ),
    "emission": gettext_noop("{parameter}, highest result less its uncertainty: {comparison}."),
    "case-2": gettext_noop(
        "Within the limit by less than the expanded uncertainty: {parameters}. Conformity cannot be confirmed at a "
        "confidence level of about {level}; the true value may lie beyond the limit."
    ),
    "case-3": gettext_noop(
        "Beyond the limit by no more than the expanded uncertainty: {parameters}. Non-conformity cannot be confirmed "
        "at a confidence level of about {level}; the true value may lie within the limit."
    ),
    "censored": gettext_noop(
        "Outside the measuring range: {parameters}. The verdict holds for every value that such a result stands for."
    ),
    "censored-uncertainty": gettext_noop("The rule was applied at the bound, with the uncertainty there: {results}."),
    "uncertainty-not-counted": gettext_noop("Compared directly with the limit, with no uncertainty: {parameters}."),
    "uncertainty-above-cap": gettext_noop("The uncertainty is larger than the specification allows for: {parameters}."),
    "guard-bands-overlap": gettext_noop(
        "The guard bands leave no acceptance zone, so no result could conform outright for: {parameters}."
    ),
    "members-missing": gettext_noop("The sum {parameter} lacks these members: {members}."),
    "members-censored": gettext_noop("In the sum {parameter}, a member below its reporting limit counts as {amount}."),
    "species": gettext_noop("{source} was converted to the form of the limit ({target}): {calculation}."),
    "oxygen": gettext_noop(
        "{parameter} was corrected from {measured} oxygen to the reference content of {reference}: {calculation}."
    ),
    "covered": gettext_noop("The statement covers only the results for: {parameters}."),
    "not-covered": gettext_noop("Not covered: {parameters} ({reason})."),
    "not-requested": gettext_noop("No statement is given for: {parameters}."),
    "rule": gettext_noop("Decision rule: {rule}. {description}"),
    "rule-for": gettext_noop("Decision rule for {parameters}: {rule}. {description}"),
    "origin-specification": gettext_noop("The specification prescribes this rule."),
    "origin-client": gettext_noop("The client prescribed this rule."),
    "origin-proposal": gettext_noop("The laboratory proposed this rule, and the client accepted it."),
    "origin-default": gettext_noop("The client left the choice to the laboratory, whose procedure sets this rule."),
    "origin-chosen": gettext_noop("This rule was named for this evaluation."),
    "origin-unnamed": gettext_noop("It applies because no other rule was named."),
    "risk-not-stated": gettext_noop("The level of risk is not stated."),
    "risk-acceptance": gettext_noop("For “{verdict}” the specific risk of false acceptance is up to {risk}."),
    "risk-rejection": gettext_noop("For “{verdict}” the specific risk of false rejection is up to {risk}."),
    "risk-global": gettext_noop(
        "The global risk of false acceptance is at most {risk}, if true values spread normally about the middle of "
        "the tolerance."
    ),
    "result-acceptance": gettext_noop("Specific risk of false acceptance for each result: {risks}."),
    "result-rejection": gettext_noop("Specific risk of false rejection for each result: {risks}."),
    "normal": gettext_noop(
        "The expanded uncertainty has the coverage factor {k}, which for a normal distribution gives a confidence "
        "level of about {level}."
    ),
    "student": gettext_noop(
        "The expanded uncertainty has the coverage factor {k}, which for Student's distribution (degrees of freedom: "
        "{dof}) gives a confidence level of about {level}."
    ),
    "logarithmic": gettext_noop("The uncertainty and the rule are applied on the log10 scale for: {parameters}."),
    "agreement": gettext_noop("The rule is recorded in agreement {agreement} of {date} with the client."),
    "procedure": gettext_noop("The laboratory's procedure for decision rules: {procedure}"),
    "deviation": gettext_noop("Deviation: {deviation}"),
}
