# Proofs and bounds by exact with windows, mixed fleets, skills and length limits.
instance:
  - C101
  - C103
  - C105
  - C107
  - C109
  - R102
  - R104
  - R106
  - R108
  - R110
  - R112
  - RC101
  - RC103
  - RC105
  - RC107
  - C202
  - C204
  - C206
  - C208
  - R202
  - R204
  - R206
  - R208
  - R210
  - RC201
  - RC203
  - RC205
  - RC207
  - X101-FSMFD
  - X115-HVRP
  - X129-FSMFD
  - X143-FSMF
  - SD-PR01
  - SD-PR05
  - SD-PR09
  - SD-PR13
  - SD-PR17
  - CMT6
  - CMT7
  - CMT8
  - CMT14
seed: 0
budget:
  seconds: 60
methods:
  - pipeline=exact
