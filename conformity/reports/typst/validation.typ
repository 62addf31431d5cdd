#import "style.typ": *

#let data = json("data.json")

#let rows-of(example) = example.checks.enumerate().map(((at, check)) => (
  ..if at == 0 { (table.cell(rowspan: example.checks.len())[#bold(example.title) \ #small(example.inputs)],) },
  check.quantity, check.expected, check.obtained,
  if check.agrees { check.answer } else { text(fill: tones.fail, bold(check.answer)) },
))

#show: sheet.with(data, number: data.number, aside: data.date)

#{
  par(data.purpose)
  panel(colour: if data.passed { tones.pass } else { tones.fail }, bold(data.outcome))
  facts(data.facts, label-width: 38mm)
  block(above: 16pt, breakable: false, lines-to-sign(data.signatures))
  for section in data.sections {
    heading(level: 1, section.heading)
    listing(data.columns, section.examples.map(rows-of), columns: (1fr, 38mm, 27mm, 27mm, auto))
  }
  closing(data.end)
}
