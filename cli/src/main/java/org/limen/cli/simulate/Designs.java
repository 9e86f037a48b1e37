package org.limen.cli.simulate;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.limen.core.message.InvalidInput;
import org.limen.core.message.Text;

/** The designs, by name. */
public final class Designs {
    private static final Map<String, DoubleFunction<Model>> ALL = new LinkedHashMap<>();

    static {
        ALL.put("efficiency", c -> PaperDesigns.efficiency(1, 0));
        ALL.put("efficiency-rare", c -> PaperDesigns.efficiency(1, -3));
        ALL.put("efficiency-linear", c -> PaperDesigns.efficiency(0, 0));
        ALL.put("efficiency-linear-rare", c -> PaperDesigns.efficiency(0, -3));
        ALL.put("missingness", c -> PaperDesigns.missingness(1));
        ALL.put("missingness-simple", c -> PaperDesigns.missingness(0));
        ALL.put("confounding", PaperDesigns::confounding);
        ALL.put("coverage", c -> PaperDesigns.coverage());
        ALL.put("case-control", c -> PaperDesigns.caseControl());
        ALL.put("interaction", c -> StressDesigns.interaction());
        ALL.put("detection-limit", c -> StressDesigns.detectionLimit());
        ALL.put("rare", c -> StressDesigns.linear(2, -3.7));
        ALL.put("clusters", c -> StressDesigns.clusters());
        ALL.put("noise", c -> StressDesigns.linear(22, -2.8));
        ALL.put("wide", c -> StressDesigns.linear(20, -2.8));
        ALL.put("flat", c -> StressDesigns.flat());
        ALL.put("survival", c -> StressDesigns.survival());
        ALL.put("competing", c -> StressDesigns.competing(1));
        ALL.put("competing-case-cohort", c -> StressDesigns.competing(0.25));
        ALL.put("null-markers", c -> StressDesigns.nullMarkers());
        ALL.put("trial", c -> StressDesigns.trial());
        ALL.put("villages", c -> StressDesigns.villages());
        ALL.put("confounded-rare", c -> StressDesigns.confoundedRare());
        ALL.put("hidden-group", c -> StressDesigns.hiddenGroup());
        ALL.put("steps", c -> StressDesigns.steps());
        ALL.put("case-cohort", c -> SamplingDesigns.caseCohort(Model.Records.TIDY));
        ALL.put("case-cohort-censored", c -> SamplingDesigns.censored());
        ALL.put("stratified", c -> SamplingDesigns.stratified(Model.Records.TIDY));
        ALL.put("stratified-weights", c -> SamplingDesigns.stratified(Model.Records.WEIGHTS));
        ALL.put("severity", c -> SamplingDesigns.severity());
        ALL.put("late-cases", c -> SamplingDesigns.lateCases());
        ALL.put("completers", c -> SamplingDesigns.completers(0, Model.Records.TIDY));
        ALL.put("mostly-completers", c -> SamplingDesigns.completers(0.06, Model.Records.TIDY));
        ALL.put("dropouts", c -> SamplingDesigns.dropouts());
        ALL.put("phase-two-covariate", c -> SamplingDesigns.completers(0, Model.Records.PHASE_TWO_COVARIATE));
        ALL.put("lost-assays", c -> SamplingDesigns.caseCohort(Model.Records.LOST_ASSAYS));
        ALL.put("matched", c -> SamplingDesigns.matched());
        ALL.put("thinning", c -> SamplingDesigns.thinning());
        ALL.put("sites-useless", c -> SiteDesigns.caseCohort(80, 0));
        ALL.put("sites-protective", c -> SiteDesigns.caseCohort(80, -0.5));
        ALL.put("sites-survival", c -> SiteDesigns.survival(50));
        ALL.put("sites-matched", c -> SiteDesigns.matched(25));
        ALL.put("correlates", c -> CorrelatesDesigns.protective());
        ALL.put("correlates-useless", c -> CorrelatesDesigns.useless());
        ALL.put("correlates-floor", c -> CorrelatesDesigns.floor(0));
        ALL.put("correlates-floor-jump", c -> CorrelatesDesigns.floor(0.7));
        ALL.put("correlates-bend", c -> CorrelatesDesigns.bend());
        ALL.put("unsampled-group", c -> SamplingDesigns.unsampledGroup());
        ALL.put("blank-confounder", c -> SamplingDesigns.caseCohort(Model.Records.BLANK_COVARIATE));
    }

    private Designs() {}

    public static List<String> names() {
        return List.copyOf(ALL.keySet());
    }

    /** The named design; {@code confounding} is the strength c, for the design that has one. */
    public static Model named(String name, double confounding) {
        DoubleFunction<Model> design = ALL.get(name);
        if (design == null) {
            throw InvalidInput.field(
                    InvalidInput.Reason.OUT_OF_RANGE,
                    "DESIGN",
                    Text.quote(name) + " is not one of " + String.join(", ", names()));
        }
        return design.apply(confounding);
    }
}
