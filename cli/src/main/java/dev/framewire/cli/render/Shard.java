package dev.framewire.cli.render;

import dev.framewire.internal.ViewOptions;
import java.util.ArrayList;
import java.util.List;

/** One of {@code count} equal parts of a batch, numbered from 0 as an Indexed Job's pods are. */
record Shard(int index, int count) {
  /** Reads {@code I/N}, or throws an {@link IllegalArgumentException} for the user. */
  static Shard parse(String text) {
    if (text.matches("\\d{1,9}/\\d{1,9}")) {
      String[] parts = text.split("/");
      var shard = new Shard(Integer.parseInt(parts[0]), Integer.parseInt(parts[1]));
      if (shard.index < shard.count) {
        return shard;
      }
    }
    throw ViewOptions.invalid("--shard", text, "I/N, with I from 0 to N - 1");
  }

  /** Every {@code count}th job, so that a run of heavy models is shared out too. */
  List<Job> select(List<Job> jobs) {
    var mine = new ArrayList<Job>();
    for (int i = index; i < jobs.size(); i += count) {
      mine.add(jobs.get(i));
    }
    return mine;
  }
}
