* Two goods go from two plants through two depots to three shops. Each good has its own network
* of balance rows (BAL), and only the depots' capacities (CAP) tie the goods together.
NAME          shipping
ROWS
 N  COST
 L  BAL_A_P1
 L  BAL_A_P2
 E  BAL_A_D1
 E  BAL_A_D2
 G  BAL_A_S1
 G  BAL_A_S2
 G  BAL_A_S3
 L  BAL_B_P1
 L  BAL_B_P2
 E  BAL_B_D1
 E  BAL_B_D2
 G  BAL_B_S1
 G  BAL_B_S2
 G  BAL_B_S3
 L  CAP_D1
 L  CAP_D2
COLUMNS
    A_P1_D1   COST                 2   BAL_A_P1             1
    A_P1_D1   BAL_A_D1            -1   CAP_D1               1
    A_P1_D2   COST                 4   BAL_A_P1             1
    A_P1_D2   BAL_A_D2            -1   CAP_D2               1
    A_P2_D1   COST                 5   BAL_A_P2             1
    A_P2_D1   BAL_A_D1            -1   CAP_D1               1
    A_P2_D2   COST                 3   BAL_A_P2             1
    A_P2_D2   BAL_A_D2            -1   CAP_D2               1
    A_D1_S1   COST                 3   BAL_A_D1             1
    A_D1_S1   BAL_A_S1             1
    A_D1_S2   COST                 4   BAL_A_D1             1
    A_D1_S2   BAL_A_S2             1
    A_D1_S3   COST                 7   BAL_A_D1             1
    A_D1_S3   BAL_A_S3             1
    A_D2_S1   COST                 6   BAL_A_D2             1
    A_D2_S1   BAL_A_S1             1
    A_D2_S2   COST                 4   BAL_A_D2             1
    A_D2_S2   BAL_A_S2             1
    A_D2_S3   COST                 2   BAL_A_D2             1
    A_D2_S3   BAL_A_S3             1
    B_P1_D1   COST                 3   BAL_B_P1             1
    B_P1_D1   BAL_B_D1            -1   CAP_D1               2
    B_P1_D2   COST                 6   BAL_B_P1             1
    B_P1_D2   BAL_B_D2            -1   CAP_D2               2
    B_P2_D1   COST                 6   BAL_B_P2             1
    B_P2_D1   BAL_B_D1            -1   CAP_D1               2
    B_P2_D2   COST                 5   BAL_B_P2             1
    B_P2_D2   BAL_B_D2            -1   CAP_D2               2
    B_D1_S1   COST                 4   BAL_B_D1             1
    B_D1_S1   BAL_B_S1             1
    B_D1_S2   COST                 5   BAL_B_D1             1
    B_D1_S2   BAL_B_S2             1
    B_D1_S3   COST                 8   BAL_B_D1             1
    B_D1_S3   BAL_B_S3             1
    B_D2_S1   COST                 7   BAL_B_D2             1
    B_D2_S1   BAL_B_S1             1
    B_D2_S2   COST                 5   BAL_B_D2             1
    B_D2_S2   BAL_B_S2             1
    B_D2_S3   COST                 3   BAL_B_D2             1
    B_D2_S3   BAL_B_S3             1
RHS
    RHS       BAL_A_P1            40
    RHS       BAL_A_P2            30
    RHS       BAL_A_S1            20
    RHS       BAL_A_S2            25
    RHS       BAL_A_S3            15
    RHS       BAL_B_P1            25
    RHS       BAL_B_P2            35
    RHS       BAL_B_S1            10
    RHS       BAL_B_S2            20
    RHS       BAL_B_S3            20
    RHS       CAP_D1              70   CAP_D2             100
ENDATA
