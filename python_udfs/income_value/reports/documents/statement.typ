#import "page.typ": *
#show: letter

#tiles(doc.tiles)

= Your annuities
#let two-lines(cell) = [#marked(cell.figure, cell.marks) \ #quiet(cell.note)]
#ledger(
  (1fr,) + (auto,) * (doc.headings.len() - 1),
  1,
  doc.headings,
  doc.contracts.map(contract => (
    [#strong(contract.carrier) #h(3pt) #contract.id \ #quiet(contract.form)],
    contract.cells.map(two-lines),
  )),
)
#notes(doc.notes)

#let chart(bars) = grid(
  columns: (1fr,) * calc.max(bars.len(), 4),
  align: center + bottom,
  row-gutter: 4pt,
  ..bars.map(bar => stack(
    spacing: 4pt,
    box(width: 200%, text(size: 7pt, bar.figure)),
    rect(width: 62%, height: 76pt * bar.height, fill: if bar.is_last { navy } else { pale }),
    box(width: 200%, height: 7pt, text(size: 7pt, fill: grey, bar.label)),
  )),
)

#let movement(moved) = ledger((1fr, auto), 1, none, moved.map(row => if row.is_total {
  (strong(row.label), strong(row.figure))
} else {
  (row.label, row.figure)
}))

#let panels = ()
#if doc.movement != none { panels.push(part("Why your INCOME VALUE moved", movement(doc.movement))) }
#if doc.history != none {
  panels.push(part("INCOME VALUE over time")[#v(6pt) #chart(doc.history.bars) #quiet(doc.history.note)])
}
#if panels != () { block(above: 17pt, grid(columns: (1.25fr, 1fr), column-gutter: 22pt, ..panels)) }
#for note in doc.movement_notes { block(spacing: 7pt, quiet(note)) }

#for passage in doc.passages {
  heading(passage.title)
  passage.paragraphs.map(par).join()
}

#block(breakable: false, above: 17pt)[
  #line(length: 100%, stroke: hairline)
  #if doc.disclosure != none { par(quiet(doc.disclosure)) }
  #par(quiet(doc.notices))
]

#if doc.questions != () {
  part("Questions that clients ask", for (question, answer) in doc.questions {
    par[#strong(question) \ #answer]
  })
}
