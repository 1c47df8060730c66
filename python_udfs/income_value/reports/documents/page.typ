// What every document shares. All text is data, and arrives worded and formatted.
#let doc = json(bytes(sys.inputs.document))

#let navy = rgb("1d3f66")
#let pale = rgb("a9bdd3")
#let grey = rgb("5d6877")
#let hairline = 0.5pt + rgb("d5dce4")

#let quiet(body) = text(size: 7.5pt, fill: grey, body)
#let marked(body, marks) = [#body#if marks != "" { super(typographic: false, size: 6pt, " " + marks) }]
#let part(title, body) = block(breakable: false, width: 100%, above: 17pt)[#heading(title) #body]

#let tiles(items) = grid(
  columns: (1fr,) * items.len(),
  column-gutter: 8pt,
  fill: rgb("f1f4f8"),
  inset: 10pt,
  ..items.map(tile => stack(
    spacing: 7pt,
    quiet(tile.label),
    text(size: 14pt, weight: "bold", fill: navy, tile.figure),
    quiet(tile.note),
  )),
)

// The first `texts` columns are aligned left, and the figures after them right.
#let ledger(columns, texts, headings, rows) = table(
  columns: columns,
  align: (x, y) => if x < texts { left } else { right },
  inset: (x, y) => (left: if x == 0 { 0pt } else { 10pt }, right: 0pt, y: 5.5pt),
  stroke: (x, y) => (bottom: hairline),
  ..if headings != none { (table.header(..headings.map(quiet)),) },
  ..rows.flatten().map(table.cell.with(breakable: false)),
)

#let notes(texts) = for (at, note) in texts.enumerate(start: 1) {
  block(spacing: 5pt, quiet[#numbering("a.", at) #note])
}

#let logo() = context {
  let drawn = image.with(read(doc.letterhead.logo, encoding: none), alt: doc.letterhead.name)
  if measure(drawn(height: 34pt)).width > 200pt { drawn(width: 200pt) } else { drawn(height: 34pt) }
}

#let letter(body) = {
  set document(title: doc.title, author: doc.letterhead.name, date: none)
  set text(font: "DejaVu Sans", size: 8.5pt, fill: rgb("1b2430"), lang: "en", ligatures: false)
  set par(leading: 0.62em, spacing: 1.15em)
  set page(
    paper: "us-letter",
    margin: (x: 0.8in, top: 0.7in, bottom: 0.85in),
    footer: context quiet(grid(
      columns: (1fr, auto),
      column-gutter: 12pt,
      doc.reference,
      counter(page).display("1 of 1", both: true),
    )),
  )
  show heading: set text(size: 10pt, fill: navy)
  show heading: set block(above: 17pt, below: 8pt)
  // An id with no spaces in it may be wider than its column.
  show regex("\S{28,}"): long => long.text.clusters().chunks(14).map(array.join).join(sym.zws)

  grid(
    columns: (1fr, 1fr),
    column-gutter: 16pt,
    align: (left + bottom, right + bottom),
    stack(
      spacing: 7pt,
      ..if doc.letterhead.logo != none { (logo(),) },
      text(size: 12pt, weight: "bold", fill: navy, doc.letterhead.name),
      ..if doc.letterhead.contact != none { (quiet(doc.letterhead.contact),) },
    ),
    stack(spacing: 7pt, text(size: 15pt, doc.title), ..doc.subtitles.map(x => text(fill: grey, x))),
  )
  line(length: 100%, stroke: 1.2pt + navy)
  // The address shows in the window of a No. 10 envelope, when the page is folded in three.
  let details = grid(
    columns: (auto, auto),
    column-gutter: 10pt,
    row-gutter: 6pt,
    align: (right + horizon, left + horizon),
    ..doc.details.map(((label, value)) => (quiet(label), value)).flatten(),
  )
  if doc.address != () {
    let address = text(9.5pt, doc.address.join(linebreak()))
    place(top + left, dx: 0.2in, dy: 1.5in, block(width: 4in, address))
    context {
      let rest = 3.35in - here().position().y
      let height = calc.max(rest, measure(details, width: 2.6in).height)
      align(right, block(width: 2.6in, height: height, details))
    }
  } else if doc.details != () { details }
  for caution in doc.cautions {
    block(width: 100%, inset: 8pt, fill: rgb("fff8e8"), stroke: 0.5pt + rgb("ecd9a6"), caution)
  }
  body
}
