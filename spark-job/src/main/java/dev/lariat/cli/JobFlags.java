package dev.lariat.cli;

import dev.lariat.app.job.Job;
import dev.lariat.app.job.Options;
import dev.lariat.app.job.Options.Topic;
import dev.lariat.app.job.Setting;
import java.util.LinkedHashMap;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** The flags of one topic of {@link Options}. */
final class JobFlags {
  private final Topic topic;
  private final Map<Setting<?>, OptionSpec> flags = new LinkedHashMap<>();

  JobFlags(Topic topic) {
    this.topic = topic;
  }

  Topic topic() {
    return topic;
  }

  @Spec
  void addTo(CommandSpec options) {
    for (Setting<?> setting : Options.of(topic)) {
      OptionSpec.Builder flag = OptionSpec.builder(setting.flag()).description(setting.help());
      if (setting.label().isEmpty()) {
        flag.type(Boolean.class);
      } else {
        flag.type(Object.class).paramLabel(setting.label()).converters(setting::read);
      }
      flags.put(setting, flag.build());
    }
    flags.values().forEach(options::addOption);
  }

  /**
   * The job with the flags that were typed. A switch such as --no-intercept turns a default off.
   */
  Job applyTo(Job start) {
    Job job = start;
    for (Map.Entry<Setting<?>, OptionSpec> flag : flags.entrySet()) {
      Object value = flag.getValue().getValue();
      if (value != null) {
        boolean inverse = Boolean.TRUE.equals(flag.getKey().fallback());
        job = job.with(flag.getKey(), inverse ? Boolean.valueOf(!(Boolean) value) : value);
      }
    }
    return job;
  }
}
