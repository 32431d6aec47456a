package dev.lariat.solve;

import dev.lariat.base.WrongCallException;
import dev.lariat.objective.loss.Family;
import dev.lariat.objective.loss.Loss;
import dev.lariat.objective.loss.QuantileLoss;
import dev.lariat.objective.penalty.Variant;
import dev.lariat.solve.common.Method;
import dev.lariat.solve.common.Run;
import dev.lariat.solve.common.Solver;
import dev.lariat.solve.nested.QuantileMethod;
import dev.lariat.solve.nested.RelaxedMethod;
import dev.lariat.solve.quasinewton.QuasiNewtonMethod;
import dev.lariat.solve.reference.Apcg;
import dev.lariat.solve.reference.Ccd;
import dev.lariat.solve.reference.Ccm;
import dev.lariat.solve.reference.Ista;
import dev.lariat.solve.reference.Nsync;
import dev.lariat.solve.reference.PrimalMethod;
import dev.lariat.solve.reference.Rcdc;
import dev.lariat.solve.reference.Rcds;
import dev.lariat.solve.reference.Scd;
import dev.lariat.solve.reference.StepConstant;
import dev.lariat.solve.reference.Ucdc;
import dev.lariat.solve.reference.sampling.Sampling;
import dev.lariat.solve.reference.sampling.Subsets;
import dev.lariat.solve.svm.Afg;
import dev.lariat.solve.svm.DualAuto;
import dev.lariat.solve.svm.Sdca;
import dev.lariat.solve.workingset.AutoMethod;
import dev.lariat.solve.workingset.LayoutMethod;
import java.util.List;
import java.util.Optional;

/** Every method by name. For other options than the defaults, build a {@link PrimalMethod}. */
public final class Methods {
  /** The words after {@code --method}. */
  public static final List<String> NAMES =
      List.of(
          "auto", "rcdc", "ucdc", "rcds", "nsync", "ista", "ccd", "ccm", "scd", "apcg", "sdca",
          "afg");

  private Methods() {}

  /** The tuned method for the problem's loss. */
  public static Method auto() {
    return new Auto();
  }

  /** The method of that name, with its default options. */
  public static Method named(String name) {
    return switch (name) {
      case "auto" -> auto();
      case "rcdc" -> new PrimalMethod(new Rcdc(Sampling.UNIFORM));
      case "ucdc" -> new PrimalMethod(new Ucdc());
      case "rcds" -> new PrimalMethod(new Rcds(Sampling.UNIFORM));
      case "nsync" -> new PrimalMethod(new Nsync(Subsets.nice(1), false));
      case "ista" -> new PrimalMethod(new Ista());
      case "ccd" -> new PrimalMethod(new Ccd(StepConstant.GRADIENT));
      case "ccm" -> new PrimalMethod(new Ccm());
      case "scd" -> new PrimalMethod(new Scd(StepConstant.COORDINATE));
      case "apcg" -> new Apcg();
      case "sdca" -> new Sdca();
      case "afg" -> new Afg();
      default ->
          throw new WrongCallException(
              "there is no method '" + name + "': use one of " + String.join(", ", NAMES));
    };
  }

  private record Auto() implements Method {
    @Override
    public String name() {
      return "auto";
    }

    @Override
    public void check(Outline outline) {
      choose(outline.loss(), outline.variant()).check(outline);
    }

    @Override
    public Optional<String> keepsAllColumns(Outline outline) {
      return choose(outline.loss(), outline.variant()).keepsAllColumns(outline);
    }

    @Override
    public boolean gathers() {
      return true;
    }

    @Override
    public int reservedRounds(Outline outline) {
      return choose(outline.loss(), outline.variant()).reservedRounds(outline);
    }

    @Override
    public Solver solver(Run run) {
      return choose(run.problem().family(), run.problem().penalty().variant()).solver(run);
    }

    @Override
    public double lambdaMax(Run run) {
      Family loss = run.problem().family();
      Method chosen = choose(loss, Variant.PLAIN);
      return (chosen instanceof DualAuto ? new AutoMethod() : chosen).lambdaMax(run);
    }

    private static Method choose(Family loss, Variant variant) {
      if (variant.relaxed()) {
        Variant first = new Variant(variant.concavity(), variant.groupClasses(), false);
        return new RelaxedMethod(choose(loss, first), choose(loss, Variant.PLAIN));
      }
      if (!(loss instanceof Loss) || !variant.plain()) {
        return new QuasiNewtonMethod();
      }
      if (loss instanceof QuantileLoss) {
        return new QuantileMethod();
      }
      return loss.differentiable() ? new LayoutMethod() : new DualAuto();
    }
  }
}
