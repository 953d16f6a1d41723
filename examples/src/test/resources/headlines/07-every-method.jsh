// By hand: 50 * 130 in summer, 0.25 * 30 * 20 for trucks, and 0.15 * 90 * 150 in a hard winter.
expect("ten solved", race.table().stringColumn("status").countOccurrences("SOLVED") == 10);
expect("highest cost", 8675, race.table().doubleColumn("objective").max(), 0.05);
expect("lowest cost", 8675, race.table().doubleColumn("objective").min(), 0.05);
expect("hills", 90, race.result("Benders").value("hills"), 1e-6);
// The curved model's optimum is HiGHS's.
expect("five solved", secondRace.table().stringColumn("status").countOccurrences("SOLVED") == 5);
expect("highest curved cost", 9229.5833, secondRace.table().doubleColumn("objective").max(), 0.05);
expect("lowest curved cost", 9229.5833, secondRace.table().doubleColumn("objective").min(), 0.05);
expect("samples solved", grown.stream().allMatch(result -> result.status() == Status.SOLVED));
expect("plain ascent stops short", failure.result("price ascent").status() == Status.ITERATION_LIMIT);
