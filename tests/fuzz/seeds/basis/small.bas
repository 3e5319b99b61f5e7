NAME small VALUES
 XU z         b         1.5
 UL x _dummy_
 XL y a
 BS x
 LL x
*COLUMN y breakpoint 1
*ROW a lower
ENDATA
