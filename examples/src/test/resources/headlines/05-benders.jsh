expect("single cut is solved", single.status() == Status.SOLVED);
expect("single cut", new Undecomposed().solve(model).objective(), single.objective(), 1e-6);
expect("multi-cut", single.objective(), multi.objective(), 1e-6);
expect("multiple cuts save iterations", multi.iterationCount() < single.iterationCount());
expect("the naive plan is dearer", totalCost(naive) > multi.objective() + 100);
expect("the still day forces the size", 100, tight.value("built"), 1e-6);
expect("twelve sites", quick.objective(), slow.objective(), 1e-3);
expect("one cut is slow in twelve dimensions", slow.iterationCount() > 4 * quick.iterationCount());
