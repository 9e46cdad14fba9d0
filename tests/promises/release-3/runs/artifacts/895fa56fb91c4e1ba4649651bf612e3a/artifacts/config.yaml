pipeline: imported
instance: rays.vrp
seed: 0
file: rays.sol
