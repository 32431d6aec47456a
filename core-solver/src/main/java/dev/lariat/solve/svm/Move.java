package dev.lariat.solve.svm;

import dev.lariat.engine.Reply;

/** The reply of a step that changes the dual variables. */
interface Move extends Reply {
  Balance balance();
}
