"""What steers the kernels: the budget, calibration, the cooling schedule and the fleet."""
