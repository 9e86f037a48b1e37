# Generated from the catalogue of options; docs/development.md says how.

path_options <- c("plan", "out", "details", "token_file", "tls_trust", "tls_certificate", "tls_key")
by_column_options <- c("where", "cut", "reference", "lower_limit", "upper_limit", "missing", "label",
                       "assay_limits")
run_options <- c("threads", "format", "table", "out", "details", "quiet", "server", "token_file", "tls",
                 "tls_trust", "tls_certificate", "tls_key", "tls_server_name", "token", "detach", "request_id",
                 "export")
result_tables <- c("results", "contrasts", "tests", "markers", "bins", "summaries", "characteristics", "ratios",
                   "incidence", "risk_at", "risk_at_targets", "bounds", "bounds_targets", "mediation", "shifts",
                   "bridge")

analyze <- function(data = NULL, marker = NULL, outcome = NULL, covariates = NULL, thresholds = NULL, plan = NULL,
                    time = NULL, censor = NULL, observed = NULL, cluster = NULL, where = NULL, by = NULL,
                    cut = NULL, reference = NULL, outcome_range = NULL, categorical = NULL, event = NULL,
                    competing = NULL, log10 = NULL, marker_is_log10 = NULL, below_limit = NULL, lower_limit = NULL,
                    upper_limit = NULL, id = NULL, sheet = NULL, encoding = NULL, decimal = NULL, missing = NULL,
                    blank_is_no = NULL, grid = NULL, bins = NULL, direction = NULL, monotone = NULL,
                    efficacy_target = NULL, at = NULL, contrast = NULL, common_population = NULL,
                    versus_threshold = NULL, bootstrap = NULL, bin_edges = NULL, horizon = NULL, level = NULL,
                    scale = NULL, band = NULL, variance = NULL, risk_target = NULL, test_range = NULL,
                    weights = NULL, sampling_strata = NULL, phase_two_covariates = NULL, calibrate_weights = NULL,
                    reference_weights = NULL, sampling = NULL, sampling_model = NULL, fold_column = NULL,
                    estimator = NULL, folds = NULL, repeats = NULL, strategy = NULL, truncate = NULL,
                    time_intervals = NULL, seed = NULL, threads = NULL, learner = NULL, outcome_learner = NULL,
                    propensity_learner = NULL, members = NULL, xgboost_depths = NULL, xgboost_rounds = NULL,
                    xgboost_learning_rate = NULL, gam_basis_size = NULL, hal_knots = NULL, hal_degree = NULL,
                    ridge_penalty = NULL, max_training_rows = NULL, format = NULL, table = NULL, out = NULL,
                    details = NULL, quiet = NULL, label = NULL, x_limits = NULL, y_limits = NULL,
                    assay_limits = NULL, figure_size = NULL, server = NULL, token_file = NULL, tls = NULL,
                    tls_trust = NULL, tls_certificate = NULL, tls_key = NULL, tls_server_name = NULL, token = NULL,
                    detach = NULL, request_id = NULL, start = NULL, date_order = NULL, join = NULL,
                    summaries = NULL, ratios = NULL, risk_at = NULL, correlates = NULL, hidden_confounding = NULL,
                    mediation = NULL, shift = NULL, bridge = NULL, baseline_group = NULL, group_order = NULL,
                    export = NULL, formula = NULL) {
  options <- values_of(setdiff(names(formals()), c("data", "token", "formula")), environment())
  run_call(match.call(), names(sys.call()), data, formula, options, token)
}
