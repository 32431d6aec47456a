/**
 * The working-set method for what the default solver cannot take: a loss whose Hessian is not
 * diagonal (multinomial, Cox), and a concave penalty (MCP, SCAD).
 *
 * <p>A variable is a pair of a feature and an output. Vectors over the variables are stacked, one
 * output after the other. Each step minimises the penalty plus a quadratic model whose matrix is
 * block diagonal by outputs. What that leaves out is learnt by secant updates on the driver, and
 * made up for by momentum in rounds.
 */
@Internal
@NullMarked
package dev.lariat.solve.quasinewton;

import dev.lariat.base.Internal;
import org.jspecify.annotations.NullMarked;
