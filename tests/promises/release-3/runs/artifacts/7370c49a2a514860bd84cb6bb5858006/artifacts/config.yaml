pipeline: reported
instance: /old/place/rays.vrp
seed: 0
file: paper.csv
