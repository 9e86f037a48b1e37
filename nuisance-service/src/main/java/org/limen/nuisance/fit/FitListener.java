package org.limen.nuisance.fit;

import java.util.List;
import org.limen.core.estimation.LearnerType;
import org.limen.core.estimation.Score;
import org.limen.core.message.Notice;
import org.limen.nuisance.model.Fit;

/** Receives what fitting produces. Only {@link #done} is always called on the caller's thread. */
public interface FitListener {
    void done(Fit fit, List<Score> scores);

    void notice(Notice notice);

    /** One learner was fitted on one fold. */
    void fitted(LearnerType learner);
}
