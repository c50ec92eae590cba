NAME          shop
ROWS
 N  loss
 L  oak wood
COLUMNS
    chair 1   loss             -20.5   oak wood           3.0
    table 2   loss             -50.0   oak wood           8.0
RHS
    rhs       oak wood        1250.0
BOUNDS
 UP b         chair 1          110.0
ENDATA
