package org.limen.inference.analysis;

import java.util.Optional;
import java.util.function.Consumer;
import org.limen.core.message.Remark;
import org.limen.inference.design.Side;

/** What the steps of one analysis share. */
record Job(
        Question question,
        Side side,
        Nuisances nuisances,
        Targeting targeting,
        Progress progress,
        Consumer<Remark> remarks,
        Optional<Consumer<Detail>> details) {}
