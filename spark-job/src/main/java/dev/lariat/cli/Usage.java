package dev.lariat.cli;

import dev.lariat.app.job.Options;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/** A command's help: its own options first, then the shared ones by topic. */
final class Usage {
  private record Topic(Object options, String heading) {}

  private static final List<Topic> TOPICS =
      List.of(
          new Topic(Options.Topic.PROBLEM, "The problem"),
          new Topic(InputFlags.class, "Reading the input"),
          new Topic(Options.Topic.SOLVING, "Solving"),
          new Topic(EngineOptions.class, "Where it runs"),
          new Topic(Options.Topic.METHOD, "The published methods"));

  private static final List<String> GENERAL = List.of("--quiet", "--verbose", "--help");

  private Usage() {}

  static String of(CommandLine line, boolean coloured) {
    line.getCommandSpec()
        .usageMessage()
        .width(100)
        .longOptionsMaxWidth(26)
        .parameterListHeading("%n");
    line.setSeparator(" ");
    line.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, Usage::options);
    return line.getUsageMessage(coloured ? Help.Ansi.ON : Help.Ansi.OFF);
  }

  private static String options(Help help) {
    List<OptionSpec> own = new ArrayList<>(help.commandSpec().options());
    StringBuilder topics = new StringBuilder();
    for (Topic topic : TOPICS) {
      for (CommandSpec mixin : help.commandSpec().mixins().values()) {
        Object flags = mixin.userObject();
        if (topic
            .options()
            .equals(flags instanceof JobFlags ofJob ? ofJob.topic() : flags.getClass())) {
          own.removeAll(mixin.options());
          topics.append(heading(help, topic.heading())).append(list(help, mixin.options()));
        }
      }
    }
    List<OptionSpec> general = GENERAL.stream().map(help.commandSpec()::findOption).toList();
    own.removeAll(general);
    return list(help, own) + topics + heading(help, "What is printed") + list(help, general);
  }

  private static String heading(Help help, String text) {
    return help.ansi().string("\n@|bold " + text + ":|@\n");
  }

  private static String list(Help help, List<OptionSpec> options) {
    Help.Layout layout = help.createDefaultLayout();
    layout.addOptions(options, help.parameterLabelRenderer());
    return layout.toString();
  }
}
