package org.limen.runner;

import com.google.common.base.Splitter;
import com.google.protobuf.Descriptors.Descriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.limen.report.CsvTable;
import org.limen.v1.Plan;
import org.limen.v1.Range;
import org.limen.v1.RunOptions;

/**
 * The catalogue of options. Each names a field of {@link Plan} or {@link RunOptions}, which gives its type. The flags, the
 * keys of plan files, the packages' arguments and the reference pages all come from here.
 *
 * <p>R takes arguments by position, so a new option goes last.
 */
public enum Option {
    MARKER(Topic.DATA, "roles.markers", Unit.COLUMN, "COL", "The markers. A blank means not sampled."),
    OUTCOME(
            Topic.DATA,
            "roles.outcome",
            Unit.COLUMN,
            "COL",
            "The outcome; a blank means missing. With {roles.time}, the event flag."),
    COVARIATES(Topic.DATA, "roles.covariates", Unit.COLUMN, "COL", "Baseline covariates to adjust for."),
    THRESHOLDS(Topic.QUESTION, "options.thresholds", Unit.MARKER, "V", "The thresholds."),
    PLAN(
            Topic.DATA,
            "run.plan",
            Unit.PATH,
            "FILE",
            "Take the options, and the data's name, from this TOML file. Other options override it."),
    TIME(Topic.DATA, "roles.time", Unit.COLUMN, "COL", "Follow-up time; needs {options.horizons}."),
    CENSOR(
            Topic.DATA,
            "roles.censor",
            Unit.COLUMN,
            "COL",
            "With {roles.time}, in place of {roles.outcome}: 0 for the event, 1 or more for censoring (CNSR)."),
    OBSERVED(
            Topic.DATA,
            "roles.observed",
            Unit.COLUMN,
            "COL",
            "Whether the outcome was observed; where not, its cell is ignored."),
    CLUSTER(Topic.DATA, "roles.cluster", Unit.COLUMN, "COL", "Rows that share a value are dependent."),
    WHERE(
            Topic.DATA,
            "options.where",
            Unit.TEST,
            "TEST",
            "Use only the rows that pass every test: COL=V, or !=, <, <=, >, >=, or 'COL in A,B'."),
    BY(Topic.DATA, "options.by", Unit.COLUMN, "COL", "Analyse each of its values apart."),
    CUT(
            Topic.DATA,
            "options.cuts",
            Unit.BY_COLUMN,
            "COL=EDGES",
            "Cut the column of {options.by} or {options.sampling_strata} into ranges, as age=50,65."),
    REFERENCE(Topic.DATA, "options.reference", Unit.TEST, "COL=VALUE", "The placebo arm, for efficacy by threshold."),
    OUTCOME_RANGE(
            Topic.DATA,
            "options.inference.outcome_range",
            Unit.OUTCOME,
            "LOW,HIGH",
            "The bounds of a continuous outcome."),
    CATEGORICAL(
            Topic.DATA,
            "roles.categorical",
            Unit.COLUMN,
            "COL",
            "Columns whose numbers are category codes, or that have 101 to 300 labels. Text is categorical anyway."),
    EVENT(
            Topic.DATA,
            "reading.event",
            Unit.LABEL,
            "LABEL",
            "The outcome's label for the event. With {roles.time}, all other labels are censoring."),
    COMPETING(
            Topic.DATA,
            "reading.competing",
            Unit.LABEL,
            "LABEL",
            "With {roles.time}, the outcome's labels of competing events. Any other label is censoring."),
    LOG10(
            Topic.DATA,
            "reading.log10",
            Unit.NONE,
            "",
            "Analyse the markers' log10. Give thresholds in the file's units."),
    MARKER_IS_LOG10(
            Topic.DATA,
            "reading.marker_is_log10",
            Unit.NONE,
            "",
            "The markers are log10 values already; show natural units too."),
    BELOW_LIMIT(
            Topic.DATA,
            "reading.below_limit",
            Unit.NONE,
            "RULE",
            "What a titer such as <10 becomes: half (5) or limit (10). >2560 becomes 2560."),
    LOWER_LIMIT(
            Topic.DATA,
            "reading.lower_limit",
            Unit.BY_COLUMN,
            "[COL=]V",
            "The assay's limit that BLQ or <LLOQ stands for, and that a responder reaches."),
    UPPER_LIMIT(
            Topic.DATA, "reading.upper_limit", Unit.BY_COLUMN, "[COL=]V", "The assay's limit that >ULOQ stands for."),
    ID(
            Topic.DATA,
            "reading.id",
            Unit.COLUMN,
            "COL",
            "Who a row is, for joins and so that nobody is counted twice: one column or several (default: found from the file), or none."),
    SHEET(Topic.DATA, "reading.sheet", Unit.NONE, "NAME", "The sheet of an Excel workbook."),
    ENCODING(Topic.DATA, "reading.encoding", Unit.NONE, "NAME", "The encoding of a file's text, such as windows-1250."),
    DECIMAL(Topic.DATA, "reading.decimal", Unit.NONE, "MARK", "point or comma, where the file leaves it in doubt."),
    MISSING(
            Topic.DATA,
            "reading.missing",
            Unit.BY_COLUMN,
            "CODES",
            "Codes for a missing value, as -99,999 or for one column as age=999. With none, odd numbers are data and NA is a label."),
    BLANK_IS_NO(Topic.DATA, "reading.blank_is_no", Unit.COLUMN, "COL", "Flags that are Y or blank."),
    GRID(
            Topic.QUESTION,
            "options.grid_size",
            Unit.NONE,
            "N",
            "Use up to this many quantiles of the marker as thresholds (default 20)."),
    BINS(
            Topic.QUESTION,
            "options.bins",
            Unit.NONE,
            "N",
            "Add the risk within this many bins of equal weight; 3 gives tertiles."),
    DIRECTION(
            Topic.QUESTION,
            "options.inference.direction",
            Unit.NONE,
            "SIDE",
            "above (default; marker at least v) or below (at most v)."),
    MONOTONE(
            Topic.QUESTION,
            "options.inference.monotone",
            Unit.NONE,
            "WAY",
            "Add a decreasing or increasing version of the curve."),
    EFFICACY_TARGET(
            Topic.QUESTION,
            "options.efficacy_targets",
            Unit.SHARE,
            "X",
            "With {options.reference}, find the threshold at which efficacy reaches each level, such as 0.9."),
    AT(Topic.QUESTION, "options.inference.interpolate_at", Unit.MARKER, "V", "Interpolate the curve at these values."),
    CONTRAST(
            Topic.QUESTION,
            "options.contrasts",
            Unit.NONE,
            "KIND",
            "Compare with overall risk, or between estimators or groups."),
    COMMON_POPULATION(
            Topic.QUESTION,
            "options.common_population",
            Unit.NONE,
            "",
            "Average every {options.by} group, and each arm, over the covariates of all, not over its own."),
    VERSUS_THRESHOLD(
            Topic.QUESTION, "options.versus_threshold", Unit.MARKER, "V", "Compare every threshold with this one."),
    BOOTSTRAP(
            Topic.QUESTION,
            "options.bootstrap_replicates",
            Unit.NONE,
            "B",
            "Add Donovan's bootstrap of the unadjusted estimator."),
    BIN_EDGES(
            Topic.QUESTION,
            "options.bin_edges",
            Unit.MARKER,
            "V",
            "Add the risk within the bins of the marker that these values divide."),
    HORIZON(Topic.QUESTION, "options.horizons", Unit.TIME, "T", "Count risk up to these times."),
    LEVEL(Topic.QUESTION, "options.inference.level", Unit.SHARE, "X", "The confidence level (default 0.95)."),
    SCALE(Topic.QUESTION, "options.inference.scale", Unit.NONE, "NAME", "logit (default) or linear."),
    BAND(Topic.QUESTION, "options.inference.band_method", Unit.NONE, "NAME", "gaussian (default) or multiplier."),
    VARIANCE(
            Topic.QUESTION,
            "options.inference.variance",
            Unit.NONE,
            "NAME",
            "robust (default), or influence for the paper's intervals."),
    RISK_TARGET(
            Topic.QUESTION,
            "options.inference.risk_targets",
            Unit.OUTCOME,
            "X",
            "Test whether, and find where, risk falls to this level."),
    TEST_RANGE(
            Topic.QUESTION,
            "options.inference.test_range",
            Unit.MARKER,
            "LOW,HIGH",
            "Test only the thresholds in this range."),
    WEIGHTS(
            Topic.SAMPLING,
            "roles.marker_weights",
            Unit.COLUMN,
            "COL",
            "Sampling weights, used as given, and checked: one column, or one for each marker. Default: estimated."),
    SAMPLING_STRATA(
            Topic.SAMPLING,
            "options.sampling_strata",
            Unit.COLUMN,
            "COL",
            "With the outcome, the strata in which markers were sampled."),
    PHASE_TWO_COVARIATES(
            Topic.SAMPLING,
            "options.phase_two_covariates",
            Unit.COLUMN,
            "COL",
            "Covariates measured on a subsample. A row that lacks one counts as not sampled."),
    CALIBRATE_WEIGHTS(
            Topic.SAMPLING,
            "options.calibrate_weights",
            Unit.NONE,
            "",
            "Rescale {roles.weight} to each stratum's size in the cohort."),
    REFERENCE_WEIGHTS(
            Topic.SAMPLING,
            "options.reference_weights",
            Unit.NONE,
            "WAY",
            "apply or ignore {roles.weight} in the reference arm (default: told from its rows)."),
    SAMPLING(
            Topic.SAMPLING,
            "options.sampling",
            Unit.NONE,
            "NAME",
            "efficient (default) or ipw (default with {roles.weight})."),
    SAMPLING_MODEL(
            Topic.SAMPLING,
            "options.sampling_model",
            Unit.NONE,
            "NAME",
            "Estimate sampling probabilities by strata, or have them learned."),
    FOLD_COLUMN(Topic.FITTING, "roles.fold", Unit.COLUMN, "COL", "Your own cross-fitting folds."),
    ESTIMATOR(
            Topic.FITTING,
            "options.estimators",
            Unit.NONE,
            "NAME",
            "Any of srtmle, bintmle and unadjusted (default: the first and the last)."),
    FOLDS(Topic.FITTING, "options.folds", Unit.NONE, "K", "Cross-fitting folds (default 5; 1 for none)."),
    REPEATS(Topic.FITTING, "options.repeats", Unit.NONE, "R", "Cross-fit on this many different splits (default 1)."),
    STRATEGY(
            Topic.FITTING,
            "options.strategy",
            Unit.NONE,
            "NAME",
            "per-threshold, interpolated (the default for the ensemble at over 8 thresholds), pooled or hazard."),
    TRUNCATE(
            Topic.FITTING, "options.truncate", Unit.SHARE, "X", "The floor on g_v and G (default 5 / (sqrt(n) ln n))."),
    TIME_INTERVALS(
            Topic.FITTING,
            "options.time_intervals",
            Unit.NONE,
            "N",
            "About how many intervals the hazards use (default 10)."),
    SEED(Topic.FITTING, "options.seed", Unit.NONE, "N", "The seed of every random choice (default 1)."),
    THREADS(
            Topic.FITTING,
            "run.threads",
            Unit.NONE,
            "N",
            "Worker threads (default: all cores). Results do not depend on it."),
    LEARNER(
            Topic.FITTING,
            "options.learner.learner",
            Unit.NONE,
            "NAME",
            "ensemble (default), xgboost, gam, hal, glm, mean, ridge or products."),
    OUTCOME_LEARNER(
            Topic.FITTING,
            "options.outcome_learner.learner",
            Unit.NONE,
            "NAME",
            "Another learner for Q, Q_v and the event hazard."),
    PROPENSITY_LEARNER(
            Topic.FITTING,
            "options.propensity_learner.learner",
            Unit.NONE,
            "NAME",
            "Another learner for g_v, G and the censoring hazard."),
    MEMBERS(Topic.FITTING, "options.learner.members", Unit.NONE, "NAME", "The ensemble's learners."),
    XGBOOST_DEPTHS(Topic.FITTING, "options.learner.xgboost_depths", Unit.NONE, "N", "Tree depths to choose from."),
    XGBOOST_ROUNDS(Topic.FITTING, "options.learner.xgboost_rounds", Unit.NONE, "N", "The most boosting rounds."),
    XGBOOST_LEARNING_RATE(
            Topic.FITTING, "options.learner.xgboost_learning_rate", Unit.NONE, "X", "The boosting step size."),
    GAM_BASIS_SIZE(
            Topic.FITTING, "options.learner.gam_basis_size", Unit.NONE, "N", "Spline functions for each smooth term."),
    HAL_KNOTS(
            Topic.FITTING, "options.learner.hal_knots", Unit.NONE, "N", "The most knots for each column (default 20)."),
    HAL_DEGREE(
            Topic.FITTING,
            "options.learner.hal_degree",
            Unit.NONE,
            "N",
            "The highest order of interaction (default 2)."),
    RIDGE_PENALTY(
            Topic.FITTING,
            "options.learner.ridge_penalty",
            Unit.NONE,
            "X",
            "The ridge on standardized terms (default 1)."),
    MAX_TRAINING_ROWS(
            Topic.FITTING,
            "options.learner.max_training_rows",
            Unit.NONE,
            "N",
            "The most rows that one fit trains on."),
    FORMAT(Topic.OUTPUT, "run.format", Unit.NONE, "NAME", "How the result is printed: table (default), csv or json."),
    TABLE(
            Topic.OUTPUT,
            "run.table",
            Unit.NONE,
            "NAME",
            "Which table the csv format prints (default: the first): "
                    + CsvTable.all().stream().map(CsvTable::name).collect(Collectors.joining(", ")) + "."),
    OUT(Topic.OUTPUT, "run.out", Unit.PATH, "DIR", "Write the tables, result.json, the figures and report.html here."),
    DETAILS(
            Topic.OUTPUT,
            "run.details",
            Unit.PATH,
            "DIR",
            "Write each row's fold, weight, predictions and influence, and the covariance, here."),
    QUIET(Topic.OUTPUT, "run.quiet", Unit.NONE, "", "Show no progress. Warnings are still shown."),
    LABEL(
            Topic.FIGURES,
            "style.labels",
            Unit.BY_COLUMN,
            "COL=TEXT",
            "What figures call a column (default: its SAS label, or its name)."),
    X_LIMITS(
            Topic.FIGURES,
            "style.x_limits",
            Unit.AXIS,
            "LOW,HIGH",
            "The ends of the marker's axis, as its ticks are labelled."),
    Y_LIMITS(
            Topic.FIGURES, "style.y_limits", Unit.OUTCOME, "LOW,HIGH", "The ends of the axis of risk, such as 0,0.05."),
    ASSAY_LIMITS(
            Topic.FIGURES,
            "style.assay_limits",
            Unit.BY_COLUMN,
            "[COL=]LOW,HIGH",
            "The assay's limits to mark, as the axis is labelled; either may be empty (default: those that the file shows)."),
    FIGURE_SIZE(
            Topic.FIGURES,
            "style.figure_size",
            Unit.MILLIMETRES,
            "WIDTH,HEIGHT",
            "The main figures' size in millimetres (default 170,110)."),
    SERVER(
            Topic.SERVER,
            "run.server",
            Unit.NONE,
            "HOST:PORT",
            "Run on this server; the data are still read here. Python and R also take a gateway's http or https address, which reads them."),
    TOKEN_FILE(
            Topic.SERVER,
            "run.token_file",
            Unit.PATH,
            "FILE",
            "A file that holds the server's bearer token (or set LIMEN_TOKEN)."),
    TLS(
            Topic.SERVER,
            "run.tls",
            Unit.NONE,
            "",
            "Use TLS, trusting Java's certificates. Each other TLS option implies it."),
    TLS_TRUST(Topic.SERVER, "run.tls_trust", Unit.PATH, "FILE", "PEM certificates to trust."),
    TLS_CERTIFICATE(
            Topic.SERVER, "run.tls_certificate", Unit.PATH, "FILE", "This client's PEM certificate, for mutual TLS."),
    TLS_KEY(Topic.SERVER, "run.tls_key", Unit.PATH, "FILE", "Its PEM private key."),
    TLS_SERVER_NAME(Topic.SERVER, "run.tls_server_name", Unit.NONE, "NAME", "The name on the server's certificate."),
    TOKEN(
            Topic.SERVER,
            "run.token",
            Unit.NONE,
            "TEXT",
            "The server's bearer token (default: the environment's LIMEN_TOKEN). It has no flag, which other users could read."),
    DETACH(Topic.SERVER, "run.detach", Unit.NONE, "", "Submit a job to {run.server}, and do not wait for its result."),
    REQUEST_ID(
            Topic.SERVER,
            "run.request_id",
            Unit.NONE,
            "TEXT",
            "With {run.detach}, a name that makes it safe to submit again: the same name gives the same job."),
    START(
            Topic.DATA,
            "reading.start",
            Unit.COLUMN,
            "COL",
            "The date or day on which follow-up began. {roles.time} is then its end, and dates give days."),
    DATE_ORDER(
            Topic.DATA,
            "reading.date_order",
            Unit.NONE,
            "ORDER",
            "dmy or mdy, where dates such as 03/04/2021 leave it in doubt."),
    JOIN(
            Topic.DATA,
            "reading.join",
            Unit.FILES,
            "[NAME=]FILE",
            "Add a file's columns, as NAME.COLUMN, by the person's id. A filter on one of them picks that file's rows."),
    SUMMARIES(
            Topic.QUESTION,
            "options.summaries",
            Unit.NONE,
            "",
            "Add the marker's mean and response rate in cases and non-cases, and the baseline characteristics."),
    RATIOS(
            Topic.QUESTION,
            "options.ratios",
            Unit.NONE,
            "",
            "Add hazard ratios, or odds ratios without {roles.time}: per unit, per SD and by bin."),
    RISK_AT(
            Topic.QUESTION,
            "options.risk_at",
            Unit.MARKER,
            "V",
            "Add the risk if everyone's marker were exactly each value. The word grid stands for 25 quantiles."),
    CORRELATES(
            Topic.QUESTION,
            "options.correlates",
            Unit.NONE,
            "",
            "All that a correlates paper reports and the data allow: {options.summaries}, {options.ratios}, {options.risk_at} on its grid, tertiles, bounds at a strength of 2, and {options.mediation}."),
    HIDDEN_CONFOUNDING(
            Topic.QUESTION,
            "options.hidden_confounding",
            Unit.NONE,
            "RR",
            "Bound the threshold curve under a hidden trait with risk ratios of up to this, such as 2."),
    MEDIATION(
            Topic.QUESTION,
            "options.mediation",
            Unit.NONE,
            "",
            "Add the direct and indirect effects. It needs {options.reference} and {reading.lower_limit}."),
    SHIFT(
            Topic.QUESTION,
            "options.shifts",
            Unit.NONE,
            "S",
            "Add the risk if every marker were shifted by this much; where it is a log10, by this fold, such as 0.25."),
    BRIDGE(
            Topic.QUESTION,
            "reading.bridge",
            Unit.DATA,
            "FILE",
            "Predict the risk of another study's people, from the markers and covariates in this file."),
    BASELINE_GROUP(
            Topic.QUESTION,
            "options.baseline_group",
            Unit.LABEL,
            "LABEL",
            "Compare the other groups of {options.by} with this one, and list it first."),
    GROUP_ORDER(
            Topic.QUESTION,
            "options.group_order",
            Unit.LABEL,
            "LABEL",
            "The order of the groups of {options.by} (default: by number, or else by text). Contrasts are with the first."),
    EXPORT(
            Topic.OUTPUT,
            "run.export",
            Unit.NONE,
            "FORMAT",
            "Add to {run.out} any of: each figure as pdf, or as png at 300 dpi, and the report as docx for Word.");

    /** The heading that an option is listed under. */
    public enum Topic {
        DATA,
        QUESTION,
        SAMPLING,
        FITTING,
        OUTPUT,
        FIGURES,
        SERVER;

        public String heading() {
            return name().charAt(0) + name().substring(1).toLowerCase(Locale.ROOT);
        }
    }

    private static final String RUN = "run.";

    public final Topic topic;

    /** Its path in a {@link Plan} or, after "run.", in {@link RunOptions}. */
    public final String field;

    public final Unit unit;

    /** What stands for its value in the help. */
    public final String placeholder;

    /** A {@link Sentence}. */
    public final String help;

    Option(Topic topic, String field, Unit unit, String placeholder, String help) {
        this.topic = topic;
        this.field = field;
        this.unit = unit;
        this.placeholder = placeholder;
        this.help = help;
    }

    /** Its key in a plan file, and its flag without the dashes. */
    public String key() {
        return argument().replace('_', '-');
    }

    /** Its name in Python and R. */
    public String argument() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Optional<Option> withKey(String key) {
        return Stream.of(values()).filter(option -> option.key().equals(key)).findFirst();
    }

    /** The option that sets a request's field. */
    public static Optional<Option> ofField(String path) {
        // One option sets the tuning of all three learners, and the reader fills some fields from others.
        List<String> same = List.of(
                path,
                path + ".learner",
                path.replace("options.outcome_", "options.").replace("options.propensity_", "options."),
                Map.of(
                                "roles.weight",
                                WEIGHTS,
                                "bridge",
                                BRIDGE,
                                "options.bridge_by",
                                BY,
                                "options.lower_limits",
                                LOWER_LIMIT)
                        .entrySet()
                        .stream()
                        .filter(alias -> alias.getKey().equals(path))
                        .map(alias -> alias.getValue().field)
                        .findFirst()
                        .orElse(path));
        return same.stream()
                .flatMap(field -> Stream.of(values()).filter(option -> option.field.equals(field)))
                .findFirst();
    }

    /** Whether it is part of a plan. The others do not change the result, and some would put a server's details into it. */
    public boolean isPlanned() {
        return !field.startsWith(RUN);
    }

    public boolean isSwitch() {
        return type().getJavaType() == FieldDescriptor.JavaType.BOOLEAN;
    }

    /** Whether commas separate its values. */
    public boolean isList() {
        return isRange() || (type().isRepeated() && unit != Unit.TEST && unit != Unit.BY_COLUMN && unit != Unit.FILES);
    }

    public boolean isRange() {
        return type().getJavaType() == FieldDescriptor.JavaType.MESSAGE
                && type().getMessageType().equals(Range.getDescriptor());
    }

    /** Whether it may be given more than once. */
    public boolean isRepeatable() {
        return isRange() || type().isRepeated();
    }

    public FieldDescriptor type() {
        List<FieldDescriptor> path = path();
        return path.get(path.size() - 1);
    }

    /** The fields that lead to its own, which is the last. */
    List<FieldDescriptor> path() {
        List<FieldDescriptor> path = new ArrayList<>();
        for (String name : Splitter.on('.').split(isPlanned() ? field : field.substring(RUN.length()))) {
            Descriptor parent = !path.isEmpty()
                    ? path.get(path.size() - 1).getMessageType()
                    : isPlanned() ? Plan.getDescriptor() : RunOptions.getDescriptor();
            path.add(Objects.requireNonNull(parent.findFieldByName(name), field));
        }
        return path;
    }
}
