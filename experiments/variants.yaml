# auto beside PyVRP, on time windows, mixed fleets, depots, skills, prizes and backhauls.
budget:
  per_customer: 0.024
methods:
  - >-
    pipeline=auto,pyvrp
    instance=C1_10_4,R1_10_5,R2_10_7,RC1_10_9,ORTEC-VRPTW-ASYM-067d6ec2-d1-n364-k22,ORTEC-VRPTW-ASYM-1b04e289-d1-n246-k26,ORTEC-VRPTW-ASYM-adfbc42e-d1-n327-k20,X157-HD,X214-HVRP,X256-FSMF,X344-FSMD,X449-FSMFD,MD-PR11A,MD-PR18B,SD-PR05,SD-PR11B,PC-C1_10_5,PC-R2_10_3,X-n548-66-k33,X-n670-80-k120
