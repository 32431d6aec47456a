package dev.lariat.solve.common;

import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.Targets;
import dev.lariat.objective.penalty.PenaltyShape;

/** The objective up to λ: the weighted mean loss plus λ times the penalty. */
public record Problem(Loss loss, Targets targets, PenaltyShape penalty, boolean intercept) {}
