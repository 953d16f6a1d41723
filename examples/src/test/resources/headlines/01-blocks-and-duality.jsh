// By hand: at price 8 the workshops make 23, 34 and 16 pieces from 208 boards.
expect("solved", whole.status() == Status.SOLVED && picked.status() == Status.SOLVED);
expect("profit", 3139, whole.objective(), 1e-5);
expect("profit with quotas", 3139, new Undecomposed().solve(byQuota).objective(), 1e-5);
expect("price", 8, whole.price("timber"), 1e-6);
expect("bound at that price", 3139, dual.at(8).bound(), 1e-5);
expect("excess at price 4", 76, cheap.excess()[0], 1e-6);
expect("whole orders", 1250, picked.objective(), 1e-9);
expect("least bound", 1420, bound.applyAsDouble(13), 1e-9);
