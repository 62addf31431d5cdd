#import "style.typ": *

#let data = json("data.json")

#let part(item, title) = if item.kind == "paragraph" {
  par(item.text)
} else if item.kind == "list" {
  if item.numbered { enum(..item.items) } else { list(..item.items) }
} else if item.kind == "table" {
  listing(item.header, item.rows, split-rows: item.rows.flatten().any(cell => cell.len() > 1500))
} else if item.kind == "formulas" {
  formulas(item.rows, item.legend)
} else if item.kind == "figure" {
  drawing(item.svg, title)
}

#show: sheet.with(data, number: data.code + " v" + str(data.version), watermark: if data.draft != "" { data.draft })

#{
  if data.warning != "" { panel(colour: amber, bold(data.warning)) }
  block(width: 100%, fill: tint, inset: 9pt, radius: 2pt, {
    facts(data.facts)
    if data.address != "" { small(link(data.address)) }
  })
  grid(
    columns: (1fr,) * data.signatures.len(), stroke: hairline, inset: 8pt,
    ..data.signatures.map(each => [#small(each.step) \ #bold(each.name) \ #small[#each.time #each.note]]),
  )
  for section in data.sections {
    heading(level: section.level)[#section.number #h(4pt) #section.title]
    for item in section.blocks { part(item, section.title) }
  }
  closing(data.end)
}
