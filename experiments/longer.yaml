# auto beside its peers on each family of richer problems, at five times the budget of `variants`.
budget:
  per_customer: 0.12
methods:
  - pipeline=auto,pyvrp,commiv instance=C1_10_4,R1_10_5,R2_10_7,RC1_10_9
  - >-
    pipeline=auto,pyvrp
    instance=R108,ORTEC-VRPTW-ASYM-1b04e289-d1-n246-k26,X157-HD,MD-PR11A,SD-PR05,PC-C1_10_5,X-n548-66-k33,RC201R0.5,GV-G-n262-k25-C88-V9,lrc1_4_1
