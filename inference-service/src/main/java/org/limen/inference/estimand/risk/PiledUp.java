package org.limen.inference.estimand.risk;

import org.limen.core.message.Status;
import org.limen.core.message.Text;
import org.limen.inference.estimand.marker.MarkerShape;
import org.limen.inference.estimand.model.Remarks;
import org.limen.inference.sampling.Weighting;

/**
 * The shares in the ties at an assay's limits, under the sample's law and under another. A tie hides its values, and the more people
 * another law puts in it, the deeper beyond the limit they may lie than the sample's do.
 */
public record PiledUp(double own, double other) {

    public static PiledUp of(Weighting cohort, MarkerShape shape, double[] marker, double[] weights) {
        return new PiledUp(
                shape.shareInLimits(cohort.sample().marker(), cohort.weights()), shape.shareInLimits(marker, weights));
    }

    /**
     * The estimate is in doubt once most of those whom the assay would measure are beyond it.
     *
     * @param where starts a sentence, such as "In the other study"
     */
    public Status review(String where, Remarks remarks) {
        if (other - own <= LawRatio.MOST_OUTSIDE) {
            return Status.OK;
        }
        String sentence = where + ", " + Text.percent(other, 2)
                + " of the people are in a tie at an end of the marker, against " + Text.percent(own, 2)
                + " as observed in the trial. They are given the risk of the trial's people in that tie, which is wrong if the risk goes on changing beyond the assay's limit.";
        if (other - own > (1 - own) / 2) {
            return remarks.add(Status.WEAK_OVERLAP, "ties " + where, sentence);
        }
        remarks.note("MORE_IN_TIES", "", sentence);
        return Status.OK;
    }
}
