# The study of Pilotto's 2019 report, on its 16 instances and with its settings.
instance: pilotto
seed: range(0,10)
methods:
  # These draw no random numbers, so one seed is enough.
  - pipeline=cw_sequential,cw_parallel seed=0
  - pipeline=fj_radar router=nn,trackpath seed=0
  - pipeline=rfcs constructor.tour=file seed=0
  - pipeline=fj_random router=nn,trackpath
  - pipeline=ga
    improver.ga.generations=40
    improver.ga.mutation=swap
    improver.ga.mutation_rate=0.01
    improver.ga.tournament=1
    improver.ga.split=greedy
