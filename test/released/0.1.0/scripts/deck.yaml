version: 1
mesh: block.mdf
template: deck.bas
data: { Title: A block }
