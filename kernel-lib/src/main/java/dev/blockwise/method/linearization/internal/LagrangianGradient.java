package dev.blockwise.method.linearization.internal;

/**
 * The gradient of the Lagrangian, and the size of the terms that make it up.
 *
 * @param net the gradient
 * @param objective the objective's absolute part in each entry
 * @param rows the sum of the rows' absolute parts
 */
record LagrangianGradient(double[] net, double[] objective, double[] rows) {
  static LagrangianGradient at(Linearized here, double objectiveWeight, double[] multipliers) {
    Layout layout = here.layout;
    int n = layout.variableCount();
    var gradient = new LagrangianGradient(new double[n], new double[n], new double[n]);
    here.context.forEachBlock(
        Context.NEVER_STOP,
        b -> {
          gradient.add(here, b, Layout.OBJECTIVE, objectiveWeight, gradient.objective);
          for (int k = 0; k < layout.rowsOf[b].length; k++) {
            gradient.add(here, b, k, multipliers[layout.rowsOf[b][k]], gradient.rows);
          }
        });
    return gradient;
  }

  double size(int variable) {
    return objective[variable] + rows[variable];
  }

  private void add(Linearized here, int block, int k, double weight, double[] sizes) {
    if (weight != 0) {
      int at = here.layout.start(block, k);
      int end = here.layout.first(block + 1);
      for (int j = here.layout.first(block); j < end; j++) {
        double term = weight * here.slopes[at++];
        net[j] += term;
        sizes[j] += Math.abs(term);
      }
    }
  }
}
