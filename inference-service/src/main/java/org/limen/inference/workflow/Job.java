package org.limen.inference.workflow;

import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Notice;
import org.limen.inference.study.Direction;

/** What the steps of one analysis share. */
public record Job(
        Question question,
        Direction direction,
        Nuisances nuisances,
        Targeting targeting,
        Progress progress,
        Consumer<Notice> notices,
        Optional<Consumer<Detail>> details) {}
