expect("solved", r.status() == Status.SOLVED && byPrices.status() == Status.SOLVED);
expect("objective", 6, r.objective(), 1e-7);
expect("A.x", 2, r.value("A.x"), 1e-7);
expect("price of ore", 4, r.price("ore"), 1e-6);
expect("price by dual decomposition", 4, byPrices.price("ore"), 1e-3);
expect("all four solved", sideBySide.table().stringColumn("status").countOccurrences("SOLVED") == 4);
expect("worst objective", 6, sideBySide.table().doubleColumn("objective").max(), 1e-3);
