*SENSE:Maximize
NAME mill
OBJSENSE
 MIN
OBJNAME o
ROWS
 N n
 N o
 L a
 E b
LAZYCONS
 G c
USERCUTS
 L u
COLUMNS
 x o -5 a 1.5D0
 m 'MARKER' 'INTORG'
 y b 2 c -1e-3 $ note
 m 'MARKER' 'INTEND'
 z a 1 u 1
 x b 3
RHS
 r a 12 o 1
 s b 1e30
RANGES
 a 1.30000000000000000001e+00 b -2
BOUNDS
 UP d x -4
 SC d z 9
 BV y
 MI d z
 FX d z 1
 FR d y
 LI d y 1
 PL d y
PWLOBJ
 z 0 1
 z 1 0
 z 2 3
ENDATA
