// The look that all documents share.

#let families = ("Source Sans Pro", "Libertinus Serif", "DejaVu Sans Mono", "New Computer Modern Math")
#let ink = rgb("#1b2830")
#let muted = rgb("#53626c")
#let brand = rgb("#14607a")
#let hairline = 0.4pt + rgb("#c9d2d8")
#let tint = rgb("#f1f5f7")
#let amber = rgb("#9a4500")
#let tones = (
  "pass": rgb("#17663a"),
  "conditional-pass": rgb("#566300"),
  "conditional-fail": amber,
  "fail": rgb("#a8201a"),
)

#let bold(body) = text(weight: 600, body)
#let small(body) = text(size: 7.8pt, fill: muted, body)
#let mono(body) = text(font: ("DejaVu Sans Mono", ..families), size: 6.6pt, body)
#let tone(verdict) = tones.at(verdict, default: muted)

// A word too long for its cell may break anywhere, rather than run over its neighbour.
#let breakable(body, longest: 22) = {
  show regex("[^\s/–-]{" + str(longest) + ",}"): word => word.text.clusters().map(box).join()
  body
}

// A verdict is a word, a shape and a colour.
#let shape(item) = text(font: "DejaVu Sans Mono", item.shape)
#let verdict(item) = if item.verdict != "" {
  set text(fill: tone(item.verdict))
  grid(columns: (1em, 1fr), align: left + top, text(top-edge: 0.66em, shape(item)), bold(item.verdict_label))
}

#let panel(body, colour: brand, breakable: true) = block(
  width: 100%, fill: colour.lighten(93%), stroke: (left: 2pt + colour), inset: (x: 9pt, y: 8pt), breakable: breakable,
  body,
)

// Pairs of label and text, in one or two columns.
#let facts(pairs, across: 1, label-width: 34mm) = if pairs.len() > 0 {
  let column(pairs) = breakable(grid(
    columns: (label-width, 1fr), column-gutter: 6pt, row-gutter: 5.5pt,
    ..pairs.map(((label, value)) => (text(fill: muted, label), value)).flatten(),
  ))
  grid(columns: (1fr,) * across, column-gutter: 14pt, ..pairs.chunks(calc.ceil(pairs.len() / across)).map(column))
}

// The heading repeats on each page, and no row is split between two.
#let listing(headings, rows, columns: auto, align: left, fill: none, split-rows: false) = {
  set text(size: 8.6pt, number-width: "tabular")
  set par(leading: 0.42em)
  set table.cell(breakable: split-rows)
  breakable(table(
    columns: if columns == auto { (auto,) * (headings.len() - 1) + (1fr,) } else { columns },
    align: align,
    inset: (x: 4.6pt, y: 4.4pt),
    stroke: (x, y) => (bottom: if y == 0 { 0.7pt + brand } else { hairline }),
    fill: (x, y) => if y == 0 { tint } else if fill != none { fill(y - 1) },
    table.header(..headings.map(heading => text(size: 8pt, weight: 600, fill: brand, heading))),
    ..rows.flatten(),
  ))
}

#let letterhead(laboratory) = {
  let logo = if laboratory.logo != "" {
    let picture = image("logo", height: 15mm, alt: laboratory.name)
    context box(inset: (right: 10pt), if measure(picture).width > 45mm {
      image("logo", width: 45mm, alt: laboratory.name)
    } else { picture })
  }
  let accreditation = if laboratory.accreditation != "" {
    let (number, ..body) = laboratory.accreditation.split("\n")
    box(width: 56mm, inset: (left: 10pt), [#bold(number) \ #small(body.join(" "))])
  }
  grid(
    columns: (auto, 1fr, auto), align: (horizon, horizon, horizon + right),
    logo,
    [#text(size: 12.5pt, weight: 600, fill: brand, laboratory.name) \ #small[#laboratory.address \ #laboratory.contact]],
    accreditation,
  )
  block(above: 9pt, below: 16pt, line(length: 100%, stroke: 1.2pt + brand))
}

#let sheet(data, number: "", aside: none, running: none, watermark: none, body) = {
  set document(title: data.title + " " + number, author: data.laboratory.name)
  set text(
    font: families, fallback: false, size: 9.4pt, fill: ink, lang: data.language.slice(0, 2),
    hyphenate: false, ligatures: false,
  )
  set par(leading: 0.52em, spacing: 0.8em)
  set list(marker: text(fill: brand)[•], spacing: 0.6em)
  set page(
    paper: "a4",
    margin: (x: 18mm, top: 20mm, bottom: 21mm),
    header: context if here().page() > 1 {
      small(grid(columns: (1fr, auto), column-gutter: 12pt, data.laboratory.name, running))
    },
    footer: context {
      let page-of = data.page_of.replace("%(page)s", str(here().page()))
      block(width: 100%, stroke: (top: hairline), inset: (top: 6pt), small(grid(
        columns: (1fr, auto),
        [#data.title #h(3pt) #bold(number)],
        page-of.replace("%(pages)s", str(counter(page).final().first())),
      )))
    },
    foreground: if watermark != none {
      rotate(-35deg, text(size: 88pt, weight: 600, fill: rgb("#a8201a1c"), watermark))
    },
  )
  show heading: set text(weight: 600, fill: brand)
  show heading.where(level: 1): set text(size: 12.5pt)
  show heading.where(level: 1): set block(above: 19pt, below: 9pt)
  show heading.where(level: 2): set text(size: 10.2pt)
  show heading.where(level: 2): set block(above: 14pt, below: 7pt)

  letterhead(data.laboratory)
  block(below: 14pt, grid(
    columns: (1fr, auto), column-gutter: 14pt, align: (bottom, bottom + right),
    text(size: if data.title.clusters().len() > 26 { 16pt } else { 21pt }, weight: 600, data.title),
    {
      text(size: if number.clusters().len() > 18 { 10.5pt } else { 14pt }, weight: 600, fill: brand, number)
      if aside != none [\ #text(fill: muted, aside)]
    },
  ))
  body
}

#let closing(label) = block(above: 14pt, grid(
  columns: (1fr, auto, 1fr), column-gutter: 8pt, align: horizon,
  line(length: 100%, stroke: hairline), small(bold(label)), line(length: 100%, stroke: hairline),
))

#let lines-to-sign(signatures) = grid(columns: (1fr, 1fr), column-gutter: 24pt, ..signatures.parties.map(party => {
  bold(party)
  for field in signatures.fields {
    block(above: 24pt, width: 100%, stroke: (top: 0.5pt + muted), inset: (top: 4pt), small(field))
  }
}))

#let drawing(svg, alt) = align(center, image(bytes(svg), format: "svg", width: 88%, alt: alt))

#let formulas(rows, legend) = block(breakable: false, {
  pad(left: 10pt, grid(
    columns: 2, column-gutter: 14pt, row-gutter: 6pt,
    ..rows.map(((label, formula)) => (text(fill: muted, label), formula)).flatten(),
  ))
  small(legend)
})
