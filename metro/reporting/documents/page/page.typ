// The look of a PDF protocol. Each role that a template gives to an output is a function here.
#let rule = 0.4pt + luma(150)
#let horizontalrule = line(length: 100%, stroke: rule)
#let breakable(word) = word.clusters().join(box())

// What is low enough stays on one page. Anything higher must break, or it would run off the sheet.
#let together(body) = layout(room => {
  block(width: 100%, breakable: measure(body, width: room.width).height > 70mm, body)
})

#let letterhead(body) = block(width: 100%, below: 0.7em, {
  set align(center)
  set par(justify: false, spacing: 0.6em)
  set text(10pt)
  body
})
#let subtitle(body) = block(width: 100%, below: 1.4em, {
  set align(center)
  set par(justify: false, spacing: 0.7em)
  show strong: set text(12.5pt)
  body
})
#let conclusion(body) = block(width: 100%, above: 1.2em, inset: 9pt, stroke: 0.8pt, body)
#let lead(body) = block(width: 100%, sticky: true, body)
#let picture(body) = block(width: 100%, above: 1.2em, below: 0.5em, sticky: true, align(center, body))
#let caption(body) = block(width: 100%, below: 1.4em, {
  set par(justify: false)
  align(center, text(10pt, body))
})
#let signatures(body) = block(width: 100%, above: 1.5em, {
  show table.cell: it => pad(top: 12pt, it)
  body
})

// A table repeats its header on each page. One with no header is a list of facts.
#let fitted(size, padding, has-header, body) = together({
  set align(if has-header { center } else { left })
  set text(size, hyphenate: false)
  set par(justify: false, leading: 0.5em)
  set table(inset: (x: padding, y: 4.5pt), stroke: if has-header { rule } else { none })
  show table.cell.where(y: 0): set text(weight: if has-header { "bold" } else { "regular" })
  body
})

#let protocol(title, name, language, body) = {
  set document(title: title, date: none)
  set text(11pt, font: ("Libertinus Serif", "New Computer Modern Math", "DejaVu Sans"), lang: language, ligatures: false, hyphenate: false)
  set par(leading: 0.6em, spacing: 0.9em)
  set page("a4", margin: (left: 25mm, right: 15mm, y: 20mm), footer: context {
    let (here, last) = (counter(page).get().first(), counter(page).final().first())
    set text(9pt)
    grid(columns: (1fr, auto), gutter: 1em, name, if language == "ru" [Страница #here из #last] else [Page #here of #last])
  })
  set table.hline(stroke: 0.8pt)
  show raw: set text(font: "DejaVu Sans Mono", size: 1.0em)
  show heading.where(level: 1): it => block(width: 100%, above: 1.2em, below: 0.8em, align(center, text(16pt, it.body)))
  show heading.where(level: 2): set text(12.5pt)
  show heading.where(level: 2): set block(above: 1.5em, below: 0.8em)
  show quote.where(block: true): set block(spacing: 0.9em)
  show quote: it => block(width: 100%, inset: (left: 8pt, y: 3pt), stroke: (left: 1.5pt + luma(120)), it.body)
  show math.equation: set text(font: ("New Computer Modern Math", "Libertinus Serif"))
  // A formula that is wider than the line is set smaller.
  show math.equation.where(block: true): it => layout(room => {
    let width = measure(it).width
    if width <= room.width { block(width: 100%, it) } else { scale(room.width / width * 100%, reflow: true, box(width: width, it)) }
  })
  body
}
