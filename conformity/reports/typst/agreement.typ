#import "style.typ": *

#let data = json("data.json")

#let rule-part(rule) = {
  heading(level: 2, rule.heading)
  block(sticky: true)[#bold(rule.name) #h(6pt) #small(rule.origin)]
  par(rule.summary)
  drawing(rule.svg, rule.name)
  panel(breakable: false, {
    par[#bold(rule.risk_heading + ".") #rule.plain_words]
    list(..rule.risks)
  })
  formulas(rule.formulas, rule.small_print)
}

#let rows-of(source) = if source.rows.len() > 0 {
  listing(source.columns, source.rows.map(row => row.map(cell => [#cell])))
}

// The fingerprint is on every page, so that a signed copy can be matched with the text on record.
#show: sheet.with(
  data,
  number: data.number,
  aside: mono(data.fingerprint),
  running: mono(data.fingerprint),
  watermark: if data.draft != "" { data.draft },
)

#{
  block(width: 100%, fill: tint, inset: 9pt, radius: 2pt, facts(data.facts))
  par(data.introduction)
  if data.notice != "" { panel(colour: amber, data.notice) }
  for line in data.lines {
    heading(level: 1, line.heading)
    facts(line.facts)
    for rule in line.rules { rule-part(rule) }
    heading(level: 2, line.limits.heading)
    rows-of(line.limits)
    if line.limits.note != "" { par(small(line.limits.note)) }
  }
  if data.risk_analysis not in (none, (:)) {
    heading(level: 1, data.risk_analysis.title)
    par(data.risk_analysis.summary)
    rows-of(data.risk_analysis)
  }
  if data.terms.text != "" {
    heading(level: 1, data.terms.heading)
    breakable(longest: 60, par(data.terms.text))
  }
  block(breakable: false, above: 18pt, {
    par(bold(data.declaration))
    block(above: 12pt, if data.answer.len() > 0 { facts(data.answer) } else {
      lines-to-sign(data.signatures)
    })
    closing(data.end)
  })
}
