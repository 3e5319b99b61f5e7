NAME          MILL
ROWS
 N  COST
 L  SAW 1
 G  A_LONG_NAME_OF_A_ROW
COLUMNS
    OAK 1     COST                -5   SAW 1                1
    PINE      A_LONG_NAME_OF_A_ROW 2
              SAW 1                3
RHS
    SET 1     SAW 1               12
BOUNDS
 UP B 1       OAK 1                4
QUADOBJ
ENDATA
