NAME shop
OBJSENSE
 MAX
ROWS
 N profit
 L wood
 G größe
COLUMNS
 m 'MARKER' 'INTORG'
 chairs profit 20.5 wood 3
 chairs größe 1
 m 'MARKER' 'INTEND'
 tables profit 50 wood 8
RHS
 rhs wood 1250 größe 2
BOUNDS
 UP b chairs 110
 UP b tables 140
ENDATA
