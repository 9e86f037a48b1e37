package org.limen.inference.analysis;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.limen.core.numeric.Stats;
import org.limen.core.table.Variable;
import org.limen.inference.design.Cohort;
import org.limen.inference.design.CohortChecks;
import org.limen.inference.design.Grids;
import org.limen.support.Tables;
import org.limen.support.Version;
import org.limen.v1.AnalysisOptions;
import org.limen.v1.AnalysisResult;
import org.limen.v1.ContrastKind;
import org.limen.v1.Provenance;
import org.limen.v1.RowCounts;

/** A whole analysis: every marker and group, with their references, contrasts and summaries. */
final class Analysis {
    /** A reference arm or an overall risk has one threshold, so it is a small part of the work. */
    private static final double BASELINE_SHARE = 0.2;

    private final Study study;
    private final Job job;
    private final AnalysisOptions options;
    private final List<Selection.Group> groups;
    private final Map<String, CohortEstimates> references = new HashMap<>();

    Analysis(Study study, Job job) {
        this.study = study;
        this.job = job;
        options = job.options;
        groups = study.selection.groups();
    }

    AnalysisResult run() {
        // Every cohort is checked before any is fitted, so that a refusal comes at once.
        for (Selection.Group group : groups) {
            study.markers.forEach(
                    marker -> new CohortChecks(study.cohort(group, marker), job::remark).run(job.lastHorizon()));
            if (options.hasReference()) {
                new CohortChecks(study.reference(group), job::remark).run(job.lastHorizon());
                new CohortChecks(study.cohort(group, study.markers.get(0)), job::remark)
                        .compareWith(study.reference(group));
            }
        }
        job.plan(groups.size()
                * (study.markers.size() * (1 + (wants(ContrastKind.CONTRAST_KIND_OVERALL) ? BASELINE_SHARE : 0))
                        + (options.hasReference() ? BASELINE_SHARE : 0)));
        job.advance(0, "sampling weights");
        AnalysisResult.Builder result = AnalysisResult.newBuilder();
        study.markers.forEach(marker -> analyze(marker, result));
        int analyzed = study.selection.analyzed().length;
        int reference = study.selection.reference().length;
        return result.addAllNotices(job.notices())
                .setRows(RowCounts.newBuilder()
                        .setTotal(study.frame.rows())
                        .setAnalyzed(analyzed)
                        .setReference(reference)
                        .setFilteredOut(study.frame.rows() - analyzed - reference))
                .setProvenance(Provenance.newBuilder()
                        .setVersion(Version.NUMBER)
                        .setRoles(study.roles)
                        .setOptions(options)
                        .setDataDigest(Tables.digest(study.frame.variables())))
                .build();
    }

    private void analyze(Variable marker, AnalysisResult.Builder result) {
        List<SamplingPlan> plans = groups.stream()
                .map(group -> new SamplingPlan(job, study.cohort(group, marker), 0))
                .toList();
        boolean compared = wants(ContrastKind.CONTRAST_KIND_GROUPS);
        CohortEstimates first = null;
        for (int g = 0; g < groups.size(); g++) {
            SamplingPlan plan = plans.get(g);
            Selection.Group group = groups.get(g);
            CohortEstimates estimates =
                    CohortEstimates.of(job, plan, thresholds(compared ? plans : List.of(plan)), study.sign(), 1);
            Map<ContrastKind, CurveWriter.Baseline> baselines = new EnumMap<>(ContrastKind.class);
            if (wants(ContrastKind.CONTRAST_KIND_OVERALL)) {
                double lowest = Arrays.stream(plan.sample.marker()).min().orElseThrow();
                baselines.put(
                        ContrastKind.CONTRAST_KIND_OVERALL,
                        new CurveWriter.Baseline(
                                "overall",
                                CohortEstimates.of(job, plan, new double[] {lowest}, study.sign(), BASELINE_SHARE)));
            }
            if (first != null) {
                baselines.put(
                        ContrastKind.CONTRAST_KIND_GROUPS,
                        new CurveWriter.Baseline(
                                options.getBy() + "=" + groups.get(0).label(), first));
            } else if (compared) {
                first = estimates;
            }
            if (options.hasReference()) {
                baselines.put(
                        ContrastKind.CONTRAST_KIND_REFERENCE,
                        new CurveWriter.Baseline(
                                options.getReference().getColumn() + "="
                                        + options.getReference().getValue(),
                                reference(group)));
            }
            job.advance(0, "bands and tests");
            new CurveWriter(job, estimates, baselines, study.sign())
                    .curves()
                    .forEach(curve ->
                            result.addCurves(curve.setGroup(group.label()).setMarker(marker.name())));
            result.addSamples(SampleWriter.write(job, estimates, study.sign())
                    .setGroup(group.label())
                    .setMarker(marker.name()));
        }
    }

    private CohortEstimates reference(Selection.Group group) {
        Cohort cohort = study.reference(group);
        return references.computeIfAbsent(
                cohort.name(),
                name -> CohortEstimates.of(job, new SamplingPlan(job, cohort, 0), new double[] {0}, 1, BASELINE_SHARE));
    }

    /** On the scale of the cohorts' marker. */
    private double[] thresholds(List<SamplingPlan> plans) {
        double sign = study.sign();
        double horizon = job.lastHorizon();
        DoubleStream thresholds = options.getThresholdsList().stream().mapToDouble(v -> sign * v);
        if (options.getThresholdsCount() == 0) {
            thresholds = Arrays.stream(Grids.thresholds(
                    plans.stream()
                            .flatMapToDouble(plan -> Arrays.stream(plan.sample.marker()))
                            .toArray(),
                    plans.stream()
                            .flatMapToDouble(plan -> Arrays.stream(plan.weights))
                            .toArray(),
                    plans.stream()
                            .flatMapToDouble(plan -> Arrays.stream(SampleWriter.caseMarkers(plan, horizon)))
                            .toArray(),
                    options.getGridSize()));
        }
        return Stats.distinct(DoubleStream.concat(
                        thresholds,
                        options.hasVersusThreshold()
                                ? DoubleStream.of(sign * options.getVersusThreshold())
                                : DoubleStream.empty())
                .toArray());
    }

    private boolean wants(ContrastKind kind) {
        return options.getContrastsList().contains(kind);
    }
}
