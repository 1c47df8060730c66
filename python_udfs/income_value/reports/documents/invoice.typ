#import "page.typ": *
#show: letter

#tiles(doc.tiles)

= How your fee is worked out
#ledger(
  (1fr, auto, auto, auto, auto),
  1,
  ("Billed on", "Value", "Yearly rate", "Days", "Fee"),
  doc.lines.map(line => (
    [#strong(line.carrier) #h(3pt) #line.id \ #quiet(line.note)],
    marked(line.value, line.marks),
    line.rate,
    line.days,
    line.fee,
  ))
    + ((strong("Total"), "", "", "", strong(doc.total)),),
)
#notes(doc.notes)

#for passage in doc.passages { part(passage.title, passage.paragraphs.map(par).join()) }
