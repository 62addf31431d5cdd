#import "style.typ": *

#let data = json("data.json")
#let (labels, issue, amendment) = (data.labels, data.issue, data.amendment)
#let pairs(items) = items.map(item => (item.label, item.text))
#let under(note) = if note != "" [\ #text(size: 7.4pt, fill: muted, weight: 400, note)]
#let or-dash(value) = if value == "" { text(fill: muted)[—] } else { value }

// A table from (heading, width, alignment, cell) for each column; `none` leaves a column out.
#let columns-of(rows, columns, fill: none) = {
  let columns = columns.filter(column => column != none)
  listing(
    columns.map(column => column.at(0)),
    rows.map(row => columns.map(column => column.at(3)(row))),
    columns: columns.map(column => column.at(1)),
    align: columns.map(column => column.at(2)),
    fill: fill,
  )
}
#let any(rows, key) = rows.any(row => row.at(key) != "")

// Figures stay on one line; words, and figures too long for a table, wrap.
#let width-of(rows, key, most: 13, wrapped: 20mm) = {
  if rows.all(row => row.at(key).clusters().len() <= most) { auto } else { wrapped }
}

#let results(sample) = {
  let rows = sample.results
  let changed(at) = amendment != none and (sample.number, rows.at(at).key) in amendment.changed_results
  let judged(row) = if row.reason == "" { or-dash(verdict(row)) } else { verdict(row + (verdict_label: small(row.reason))) }
  columns-of(rows, fill: at => if changed(at) { amber.lighten(91%) }, (
    (labels.parameter, 1.3fr, left, row => [#row.name#if row.marks != "" [~#bold(row.marks)]#under(row.details)]),
    (labels.method, width-of(rows, "method", most: 16, wrapped: 1fr), left, row => or-dash(row.method)),
    (labels.value, width-of(rows, "value"), right, row => bold(row.value)),
    if any(rows, "uncertainty") {
      ("U", width-of(rows, "uncertainty"), left, row => if row.uncertainty != "" [±~#row.uncertainty])
    },
    if any(rows, "k") { ("k", auto, center, row => row.k) },
    (labels.unit, width-of(rows, "unit"), left, row => row.unit),
    if any(rows, "limit") { (labels.limit, width-of(rows, "limit"), left, row => or-dash(row.limit)) },
    if any(rows, "acceptance") { (labels.acceptance, 19mm, left, row => text(fill: muted, row.acceptance)) },
    if any(rows, "verdict") { (labels.verdict, 27mm, left, judged) },
  ))
  if sample.symbols.len() > 0 { block(above: 6pt, small(sample.symbols.join(". ") + ".")) }
}

#let measurements(rows) = columns-of(rows, (
  (labels.parameter, 1fr, left, row => [#row.name (#row.replicate)#under(row.conditions)]),
  (labels.time, auto, left, row => or-dash(row.time)),
  (labels.measured, auto, right, row => row.measured),
  if any(rows, "oxygen") { ("O₂", auto, right, row => row.oxygen) },
  if any(rows, "compared") { (labels.compared, auto, right, row => row.compared) },
  if any(rows, "deciding") { ("", auto, left, row => bold(row.deciding)) },
))

#let emissions(rows) = {
  columns-of(rows, (
    (labels.parameter, 1fr, left, row => row.name),
    ("Em", 16mm, right, row => row.highest),
    ("μ", 16mm, right, row => row.uncertainty),
    ("Em − μ", 18mm, right, row => bold(row.difference)),
    ("", auto, center, row => row.sign),
    ("GVE", 14mm, left, row => bold(row.limit)),
    (labels.unit, auto, left, row => row.unit),
    (labels.verdict, 27mm, left, verdict),
  ))
  block(above: 6pt, small(labels.emission_symbols))
}

#let statement(sample) = {
  let (headline, ..rest) = sample.statement
  let is-ground(paragraph) = paragraph.kind in ("rule", "assumptions", "agreement", "procedure")
  block(sticky: true, panel(colour: tone(sample.verdict), breakable: false, {
    set text(size: 10.4pt, fill: tone(sample.verdict))
    verdict(sample + (verdict_label: headline.text))
  }))
  for paragraph in rest.filter(paragraph => not is-ground(paragraph)) {
    par(if paragraph.kind == "deviation" { bold(paragraph.text) } else { paragraph.text })
  }
  set text(size: 8.4pt, fill: muted)
  set par(spacing: 0.7em)
  for paragraph in rest.filter(is-ground) { par(paragraph.text) }
}

#let sample-part(sample) = {
  block(breakable: false, sticky: true, above: 19pt, {
    heading(level: 1)[#labels.sample #sample.number]
    [#metadata(sample.number) <sample>]
    set text(size: 8.8pt)
    facts(pairs(sample.facts), across: 2, label-width: 30mm)
  })
  if sample.results.len() > 0 {
    heading(level: 2, labels.results)
    results(sample)
  }
  if sample.measurements.len() > 0 {
    heading(level: 2, labels.measurements)
    measurements(sample.measurements)
  }
  if sample.emissions.len() > 0 {
    heading(level: 2, labels.emissions)
    emissions(sample.emissions)
  }
  if sample.remarks.len() > 0 { text(size: 8.4pt, breakable(longest: 60, list(..sample.remarks))) }
  if sample.statement.len() > 0 {
    heading(level: 2, labels.statement)
    statement(sample)
  }
}

#let changes() = {
  panel(colour: amber)[#bold(amendment.sentence) #parbreak() #labels.reason: #amendment.reason]
  if amendment.changes.len() > 0 {
    listing(
      (labels.changed, labels.before, labels.after),
      amendment.changes.map(change => (change.item, text(fill: muted, change.before), change.after)),
      columns: (0.8fr, 1fr, 1fr),
      split-rows: amendment.changes.any(change => change.before.len() + change.after.len() > 1500),
    )
  }
}

#let overview() = {
  heading(level: 2, labels.overview)
  columns-of(data.samples, (
    (labels.sample, 36mm, left, sample => bold(sample.number)),
    (labels.item, 1fr, left, sample => sample.item),
    if any(data.samples, "verdict") { (labels.verdict, 48mm, left, verdict) },
  ))
}

#let signature() = if issue == none { panel(colour: tones.fail, bold(labels.unsigned)) } else {
  let public = issue.address != ""
  block(width: 100%, stroke: hairline, radius: 2pt, inset: 9pt, grid(
    columns: (1fr, auto), column-gutter: 14pt,
    {
      small(labels.authorised)
      block(above: 6pt)[#text(size: 11pt, weight: 600, issue.signatory)#if issue.job_title != "" [, #issue.job_title]]
      par[#issue.meaning, #issue.time]
      par(small[#issue.signed \ #labels.checkpoint: \ #mono(issue.checkpoint)])
      if public { par(small[#labels.verify: \ #link(issue.address, mono(issue.address))]) }
    },
    if public { pad(4pt, image("qr.svg", width: 24mm, alt: labels.verify)) },
  ))
}

#let annex(samples) = {
  heading(level: 1, labels.annex)
  [#metadata(none) <sample>]
  block(sticky: true, small(labels.legend))
  for sample in samples {
    heading(level: 2)[#labels.sample #sample.number]
    columns-of(sample.results.filter(row => row.picture != ""), (
      (labels.parameter, 1fr, left + horizon, row => [#row.name#under(row.details)]),
      (labels.value, auto, right + horizon, row => row.text),
      (labels.limit, auto, left + horizon, row => row.limit),
      ("", auto, horizon, row => image(bytes(row.picture), format: "svg", width: 52mm, alt: row.verdict_label)),
      (labels.verdict, 27mm, left + horizon, verdict),
    ))
  }
}

#show: sheet.with(
  data,
  number: if issue == none { labels.draft } else { issue.number },
  aside: if issue != none [#labels.issued: #issue.date],
  watermark: if issue == none { labels.draft },
  // A page that goes on with a sample says which.
  running: context {
    let begun = query(selector(<sample>).before(here()))
    let next = query(selector(<sample>).after(here())).at(0, default: none)
    let starts-anew = next != none and next.location().page() == here().page() and next.location().position().y < 32mm
    if begun.len() > 0 and begun.last().value != none and not starts-anew [#labels.sample #begun.last().value]
  },
)

#{
  let (client, ..rest) = data.facts
  let (name, ..address) = client.text.split("\n")
  block(fill: tint, inset: 9pt, radius: 2pt, grid(
    columns: (1fr, 1.25fr), column-gutter: 14pt,
    breakable[#small(client.label) \ #text(size: 10.6pt, weight: 600, name) \ #address.join("\n")],
    text(size: 8.8pt, facts(pairs(rest), label-width: 36mm)),
  ))
  if amendment != none { changes() }
  if data.samples.len() > 1 { overview() }
  for sample in data.samples { sample-part(sample) }
  [#metadata(none) <sample>]
  if data.opinion != "" {
    heading(level: 1, labels.opinion)
    block(width: 100%, stroke: (paint: muted, thickness: 0.6pt, dash: "dashed"), inset: 9pt, {
      breakable(longest: 60, par(data.opinion))
      small(labels.opinion_basis)
    })
  }
  let pictured = data.samples.filter(sample => any(sample.results, "picture"))
  block(breakable: false, above: 14pt, {
    par(text(size: 8.4pt, data.notes.join(" ")))
    signature()
    if pictured.len() == 0 { closing(labels.end) }
  })
  if pictured.len() > 0 {
    annex(pictured)
    closing(labels.end)
  }
}
