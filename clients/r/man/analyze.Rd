\name{analyze}
\alias{analyze}
\alias{limen}
\title{Estimate threshold-response curves}
\description{
Estimates the risk if everyone's marker were at least each threshold, adjusted for covariates, with simultaneous bands.
The arguments are the options of the command \command{limen analyze}, and \code{NULL} leaves one at its default.
}
\usage{
analyze(data = NULL, marker = NULL, outcome = NULL, covariates = NULL,
        thresholds = NULL, plan = NULL, time = NULL, censor = NULL,
        observed = NULL, cluster = NULL, where = NULL, by = NULL, cut = NULL,
        reference = NULL, outcome_range = NULL, categorical = NULL,
        event = NULL, competing = NULL, log10 = NULL, marker_is_log10 = NULL,
        below_limit = NULL, lower_limit = NULL, upper_limit = NULL, id = NULL,
        sheet = NULL, encoding = NULL, decimal = NULL, missing = NULL,
        blank_is_no = NULL, grid = NULL, bins = NULL, direction = NULL,
        monotone = NULL, efficacy_target = NULL, at = NULL, contrast = NULL,
        common_population = NULL, versus_threshold = NULL, bootstrap = NULL,
        bin_edges = NULL, horizon = NULL, level = NULL, scale = NULL,
        band = NULL, variance = NULL, risk_target = NULL, test_range = NULL,
        weights = NULL, sampling_strata = NULL, phase_two_covariates = NULL,
        calibrate_weights = NULL, reference_weights = NULL, sampling = NULL,
        sampling_model = NULL, fold_column = NULL, estimator = NULL,
        folds = NULL, repeats = NULL, strategy = NULL, truncate = NULL,
        time_intervals = NULL, seed = NULL, threads = NULL, learner = NULL,
        outcome_learner = NULL, propensity_learner = NULL, members = NULL,
        xgboost_depths = NULL, xgboost_rounds = NULL,
        xgboost_learning_rate = NULL, gam_basis_size = NULL, hal_knots = NULL,
        hal_degree = NULL, ridge_penalty = NULL, max_training_rows = NULL,
        format = NULL, table = NULL, out = NULL, details = NULL, quiet = NULL,
        label = NULL, x_limits = NULL, y_limits = NULL, assay_limits = NULL,
        figure_size = NULL, server = NULL, token_file = NULL, tls = NULL,
        tls_trust = NULL, tls_certificate = NULL, tls_key = NULL,
        tls_server_name = NULL, token = NULL, detach = NULL, request_id = NULL,
        start = NULL, date_order = NULL, join = NULL, summaries = NULL,
        ratios = NULL, risk_at = NULL, correlates = NULL,
        hidden_confounding = NULL, mediation = NULL, shift = NULL,
        bridge = NULL, baseline_group = NULL, group_order = NULL, export = NULL,
        formula = NULL)
}
\arguments{
  \item{data}{The whole cohort, with the rows that have no marker; or the name of a file that the command reads.}
  \item{marker}{The markers. A blank means not sampled.}
  \item{outcome}{The outcome; a blank means missing. With \code{time}, the event flag.}
  \item{covariates}{Baseline covariates to adjust for.}
  \item{thresholds}{The thresholds.}
  \item{plan}{Take the options, and the data's name, from this TOML file. Other options override it.}
  \item{time}{Follow-up time; needs \code{horizon}.}
  \item{censor}{With \code{time}, in place of \code{outcome}: 0 for the event, 1 or more for censoring (CNSR).}
  \item{observed}{Whether the outcome was observed; where not, its cell is ignored.}
  \item{cluster}{Rows that share a value are dependent.}
  \item{where}{Use only the rows that pass every test: COL=V, or !=, <, <=, >, >=, or 'COL in A,B'. Values for a
    column may be given as a named vector or list.}
  \item{by}{Analyse each of its values apart.}
  \item{cut}{Cut the column of \code{by} or \code{sampling_strata} into ranges, as age=50,65. Values for a column
    may be given as a named vector or list.}
  \item{reference}{The placebo arm, for efficacy by threshold. Values for a column may be given as a named vector
    or list.}
  \item{outcome_range}{The bounds of a continuous outcome.}
  \item{categorical}{Columns whose numbers are category codes, or that have 101 to 300 labels. Text is categorical
    anyway.}
  \item{event}{The outcome's label for the event. With \code{time}, all other labels are censoring.}
  \item{competing}{With \code{time}, the outcome's labels of competing events. Any other label is censoring.}
  \item{log10}{Analyse the markers' log10. Give thresholds in the file's units.}
  \item{marker_is_log10}{The markers are log10 values already; show natural units too.}
  \item{below_limit}{What a titer such as <10 becomes: half (5) or limit (10). >2560 becomes 2560.}
  \item{lower_limit}{The assay's limit that BLQ or <LLOQ stands for, and that a responder reaches. Values for a
    column may be given as a named vector or list.}
  \item{upper_limit}{The assay's limit that >ULOQ stands for. Values for a column may be given as a named vector
    or list.}
  \item{id}{Who a row is, for joins and so that nobody is counted twice: one column or several (default: found
    from the file), or none.}
  \item{sheet}{The sheet of an Excel workbook.}
  \item{encoding}{The encoding of a file's text, such as windows-1250.}
  \item{decimal}{point or comma, where the file leaves it in doubt.}
  \item{missing}{Codes for a missing value, as -99,999 or for one column as age=999. With none, odd numbers are
    data and NA is a label. Values for a column may be given as a named vector or list.}
  \item{blank_is_no}{Flags that are Y or blank.}
  \item{grid}{Use up to this many quantiles of the marker as thresholds (default 20).}
  \item{bins}{Add the risk within this many bins of equal weight; 3 gives tertiles.}
  \item{direction}{above (default; marker at least v) or below (at most v).}
  \item{monotone}{Add a decreasing or increasing version of the curve.}
  \item{efficacy_target}{With \code{reference}, find the threshold at which efficacy reaches each level, such as
    0.9.}
  \item{at}{Interpolate the curve at these values.}
  \item{contrast}{Compare with overall risk, or between estimators or groups.}
  \item{common_population}{Average every \code{by} group, and each arm, over the covariates of all, not over its
    own.}
  \item{versus_threshold}{Compare every threshold with this one.}
  \item{bootstrap}{Add Donovan's bootstrap of the unadjusted estimator.}
  \item{bin_edges}{Add the risk within the bins of the marker that these values divide.}
  \item{horizon}{Count risk up to these times.}
  \item{level}{The confidence level (default 0.95).}
  \item{scale}{logit (default) or linear.}
  \item{band}{gaussian (default) or multiplier.}
  \item{variance}{robust (default), or influence for the paper's intervals.}
  \item{risk_target}{Test whether, and find where, risk falls to this level.}
  \item{test_range}{Test only the thresholds in this range.}
  \item{weights}{Sampling weights, used as given, and checked: one column, or one for each marker. Default:
    estimated.}
  \item{sampling_strata}{With the outcome, the strata in which markers were sampled.}
  \item{phase_two_covariates}{Covariates measured on a subsample. A row that lacks one counts as not sampled.}
  \item{calibrate_weights}{Rescale \code{weights} to each stratum's size in the cohort.}
  \item{reference_weights}{apply or ignore \code{weights} in the reference arm (default: told from its rows).}
  \item{sampling}{efficient (default) or ipw (default with \code{weights}).}
  \item{sampling_model}{Estimate sampling probabilities by strata, or have them learned.}
  \item{fold_column}{Your own cross-fitting folds.}
  \item{estimator}{Any of srtmle, bintmle and unadjusted (default: the first and the last).}
  \item{folds}{Cross-fitting folds (default 5; 1 for none).}
  \item{repeats}{Cross-fit on this many different splits (default 1).}
  \item{strategy}{per-threshold, interpolated (the default for the ensemble at over 8 thresholds), pooled or
    hazard.}
  \item{truncate}{The floor on g_v and G (default 5 / (sqrt(n) ln n)).}
  \item{time_intervals}{About how many intervals the hazards use (default 10).}
  \item{seed}{The seed of every random choice (default 1).}
  \item{threads}{Worker threads (default: all cores). Results do not depend on it.}
  \item{learner}{ensemble (default), xgboost, gam, hal, glm, mean, ridge or products.}
  \item{outcome_learner}{Another learner for Q, Q_v and the event hazard.}
  \item{propensity_learner}{Another learner for g_v, G and the censoring hazard.}
  \item{members}{The ensemble's learners.}
  \item{xgboost_depths}{Tree depths to choose from.}
  \item{xgboost_rounds}{The most boosting rounds.}
  \item{xgboost_learning_rate}{The boosting step size.}
  \item{gam_basis_size}{Spline functions for each smooth term.}
  \item{hal_knots}{The most knots for each column (default 20).}
  \item{hal_degree}{The highest order of interaction (default 2).}
  \item{ridge_penalty}{The ridge on standardized terms (default 1).}
  \item{max_training_rows}{The most rows that one fit trains on.}
  \item{format}{How the result is printed: table (default), csv or json.}
  \item{table}{Which table the csv format prints (default: the first): results, contrasts, tests, markers, bins,
    summaries, characteristics, ratios, incidence, risk-at, risk-at-targets, bounds, bounds-targets, mediation,
    shifts, bridge.}
  \item{out}{Write the tables, result.json, the figures and report.html here.}
  \item{details}{Write each row's fold, weight, predictions and influence, and the covariance, here. They are in
    the result too; TRUE puts them only there.}
  \item{quiet}{Show no progress. Warnings are still shown.}
  \item{label}{What figures call a column (default: its SAS label, or its name). Values for a column may be given
    as a named vector or list.}
  \item{x_limits}{The ends of the marker's axis, as its ticks are labelled.}
  \item{y_limits}{The ends of the axis of risk, such as 0,0.05.}
  \item{assay_limits}{The assay's limits to mark, as the axis is labelled; either may be empty (default: those
    that the file shows). Values for a column may be given as a named vector or list.}
  \item{figure_size}{The main figures' size in millimetres (default 170,110).}
  \item{server}{Run on this server; the data are still read here. Python and R also take a gateway's http or https
    address, which reads them.}
  \item{token_file}{A file that holds the server's bearer token (or set LIMEN_TOKEN).}
  \item{tls}{Use TLS, trusting Java's certificates. Each other TLS option implies it.}
  \item{tls_trust}{PEM certificates to trust.}
  \item{tls_certificate}{This client's PEM certificate, for mutual TLS.}
  \item{tls_key}{Its PEM private key.}
  \item{tls_server_name}{The name on the server's certificate.}
  \item{token}{The server's bearer token (default: the environment's LIMEN_TOKEN). It has no flag, which other
    users could read.}
  \item{detach}{Submit a job to \code{server}, and do not wait for its result.}
  \item{request_id}{With \code{detach}, a name that makes it safe to submit again: the same name gives the same
    job.}
  \item{start}{The date or day on which follow-up began. \code{time} is then its end, and dates give days.}
  \item{date_order}{dmy or mdy, where dates such as 03/04/2021 leave it in doubt.}
  \item{join}{Add a file's columns, as NAME.COLUMN, by the person's id. A filter on one of them picks that file's
    rows. Data frames and files may be given by name, as a named list.}
  \item{summaries}{Add the marker's mean and response rate in cases and non-cases, and the baseline
    characteristics.}
  \item{ratios}{Add hazard ratios, or odds ratios without \code{time}: per unit, per SD and by bin.}
  \item{risk_at}{Add the risk if everyone's marker were exactly each value. The word grid stands for 25
    quantiles.}
  \item{correlates}{All that a correlates paper reports and the data allow: \code{summaries}, \code{ratios},
    \code{risk_at} on its grid, tertiles, bounds at a strength of 2, and \code{mediation}.}
  \item{hidden_confounding}{Bound the threshold curve under a hidden trait with risk ratios of up to this, such as
    2.}
  \item{mediation}{Add the direct and indirect effects. It needs \code{reference} and \code{lower_limit}.}
  \item{shift}{Add the risk if every marker were shifted by this much; where it is a log10, by this fold, such as
    0.25.}
  \item{bridge}{Predict the risk of another study's people, from the markers and covariates in this file. A data
    frame will do too.}
  \item{baseline_group}{Compare the other groups of \code{by} with this one, and list it first.}
  \item{group_order}{The order of the groups of \code{by} (default: by number, or else by text). Contrasts are
    with the first.}
  \item{export}{Add to \code{out} any of: each figure as pdf, or as png at 300 dpi, and the report as docx for
    Word.}
  \item{formula}{The outcome and the covariates, as in \code{y ~ age} or \code{Surv(time, status) ~ age}. It may
    come first, without its name.}
}
\details{
With a formula, as in \code{analyze(Surv(day, infected) ~ age + sex, data, marker = "titer", horizon = 180)}:
\itemize{
  \item \code{Surv} takes survival's own codings: 0 and 1, 1 and 2, or a test. A factor, whose first level is censoring,
    gives competing events: \code{event} names the level of interest (by default the second), and the others compete.
  \item Without \code{Surv}, a factor's second level is the event, unless its levels are such as Yes and No.
  \item Terms may be expressions such as \code{log(age)} or \code{factor(site)}, and \code{cluster(id)}. A dot stands for
    the columns that have no other part. Interactions, \code{strata} and late entry are refused.
  \item A factor in \code{by} keeps its order, and its first level is the baseline.
}

Factors, text and logicals are categories. Dates are days since 1970, and a \code{difftime} keeps its units. A labelled
column from haven is read by its labels if every value has one, unless its part needs numbers; its variable label names
it in figures.

A failure is a condition of class \code{limen_error}, with the fields \code{reason}, \code{option}, \code{column} and
\code{row}. Each notice is a warning of class \code{limen_warning}, with its \code{code}, \code{options}, \code{column} and
\code{row}. The environment's \env{JAVA_HOME} picks the Java,
and \env{JAVA_OPTS} adds options such as \option{-Xmx8g}.
}
\value{
With \code{detach}, a \code{\link{job}}. Otherwise a list of class \code{\link{limen_fit}}, in which a table that was
not asked for is an empty data frame:
  \item{results}{One row for each marker, estimator and threshold. Check its status.}
  \item{contrasts}{The comparisons that were asked for.}
  \item{tests}{The tests of the risk targets.}
  \item{markers}{One row for each marker and estimator: the flat-curve test, and the targets' thresholds.}
  \item{bins}{The risk within bins of the marker.}
  \item{summaries}{The marker's mean, or geometric mean, and its response rate, in cases and non-cases.}
  \item{characteristics}{The covariates in the cohort, and in its weighted sample.}
  \item{ratios}{The hazard or odds ratios: per unit, per SD, and by bin against the lowest. The se is the
    logarithm's.}
  \item{incidence}{The unadjusted cumulative incidence over time, in each of those bins and in the reference arm.}
  \item{risk_at}{The risk and the efficacy if everyone's marker were exactly each value, by a straight model and
    by the spline.}
  \item{risk_at_targets}{The values at which those curves reach the targets of risk and of efficacy.}
  \item{bounds}{The threshold curve's bounds under hidden confounding, and the strength that would explain each
    fall away.}
  \item{bounds_targets}{The thresholds that reach the targets despite that confounding.}
  \item{mediation}{The total, direct and indirect effects as risk ratios, and the share that goes through the
    marker.}
  \item{shifts}{The risk and the efficacy if everyone's marker were shifted.}
  \item{bridge}{The predicted risk and efficacy of another study's people.}
  \item{notices}{The warnings, with their codes.}
  \item{methods}{A paragraph for a paper's methods.}
  \item{figures}{SVG text, by file name. They are drawn each time that they are asked for.}
  \item{details}{If asked for, the data frames \code{folds}, \code{weights}, \code{nuisances}, \code{influence} and
    \code{covariance}.}
  \item{call, formula}{What \code{update} runs again.}
  \item{json}{Everything, as \file{result.json} has it.}
}
\references{
van der Laan, Zhang and Gilbert. Nonparametric estimation of the causal effect of a stochastic threshold-based
intervention. \emph{Biometrics}.
}
\examples{
fit <- analyze(vaccine_trial, marker = "titer", outcome = "infected",
               covariates = "age", reference = c(arm = "placebo"),
               thresholds = c(30, 100, 300), log10 = TRUE, learner = "gam", threads = 2)
fit
fit$results[c("estimator", "threshold_natural", "estimate", "status")]
}
