package dev.lariat.cli;

import dev.lariat.app.job.Setting;
import dev.lariat.base.WrongCallException;
import dev.lariat.data.read.text.Suggestions;
import dev.lariat.data.read.text.Words;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.MissingParameterException;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.OverwrittenOptionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Fills one command from its words, and says in plain terms what is wrong with them. */
final class Parser {
  /** Flags that other tools have, and what takes their place. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "--alpha", "--l1-ratio (glmnet's alpha), or --lambda (scikit-learn's)",
          "--family", "--loss",
          "--target", "--label",
          "--max-iter", "--max-rounds",
          "--nlambda", "--lambdas",
          "--nfolds", "--folds",
          "--force", "--overwrite",
          "--delimiter", "--separator");

  private final String name;
  private final CommandLine line;

  Parser(String name, Subcommand command) {
    // Looking for these by reflection loads java.sql, java.time and Groovy for nothing.
    System.setProperty("picocli.converters.excludes", "java\\.sql.*,java\\.time.*");
    System.setProperty("picocli.disable.closures", "true");
    this.name = name;
    this.line =
        new CommandLine(command)
            .setCommandName("lariat " + name)
            .setExpandAtFiles(false)
            .setInterpolateVariables(false)
            .setPosixClusteredShortOptionsAllowed(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(Double.class, Setting::number)
            .registerConverter(double.class, Setting::number)
            .registerConverter(Long.class, Setting::whole)
            .registerConverter(long.class, Setting::whole)
            .registerConverter(Integer.class, Parser::small)
            .registerConverter(int.class, Parser::small);
  }

  /** Returns false if the words ask for help. */
  boolean parse(String[] words) {
    try {
      return !line.parseArgs(words).isUsageHelpRequested();
    } catch (ParameterException wrong) {
      throw new WrongCallException(explain(wrong, words) + "\nSee: lariat " + name + " --help");
    }
  }

  String usage(boolean coloured) {
    return Usage.of(line, coloured);
  }

  private String explain(ParameterException wrong, String[] words) {
    Set<String> flags = new TreeSet<>(line.getCommandSpec().optionsMap().keySet());
    // A mistyped flag comes first, since it is also why the flag that was meant is missing.
    for (String word : words) {
      String flag = word.split("=", 2)[0];
      if (flag.matches("--?[A-Za-z].*") && !flag.matches("(?i)-inf.*") && !flags.contains(flag)) {
        String instead = FOREIGN.getOrDefault(flag, "");
        return (name + " has no option " + Words.quote(flag))
            + (flags.contains(instead.split(" ", 2)[0])
                ? "\nDid you mean " + instead + "?"
                : Suggestions.didYouMean(flag, flags));
      }
    }
    if (wrong instanceof UnmatchedArgumentException unmatched) {
      return (name + " cannot use " + Words.quote(unmatched.getUnmatched()))
          + "\nFor several input files, name their folder, or put a glob in quotes.";
    }
    if (wrong instanceof OverwrittenOptionException twice) {
      return flag(twice.getOverwritten()) + " is given twice";
    }
    if (wrong instanceof MissingParameterException missing) {
      List<String> needed = missing.getMissing().stream().map(Parser::synopsis).toList();
      return name + " needs " + String.join(" and ", needed);
    }
    if (wrong.getCause() instanceof WrongCallException cause && wrong.getArgSpec() != null) {
      String message = String.valueOf(cause.getMessage());
      return message.startsWith("--") ? message : flag(wrong.getArgSpec()) + " " + message;
    }
    return String.valueOf(wrong.getMessage());
  }

  private static String flag(ArgSpec argument) {
    return argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
  }

  private static String synopsis(ArgSpec argument) {
    return flag(argument) + (argument.isOption() ? " " + argument.paramLabel() : "");
  }

  private static int small(String word) {
    long value = Setting.whole(word);
    if (value != (int) value) {
      throw new WrongCallException("cannot be as large as " + word);
    }
    return (int) value;
  }
}
