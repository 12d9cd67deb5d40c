# Stan's smallest bulk ESS a CPU second, for a curve of doses or a covariate.
# usage: Rscript bench/evidence.R PEER FILE REFERENCE [COVARIATE]
args <- commandArgs(TRUE)
source(args[1])
arms <- read.csv(args[2])
renamed <- c(study = "trial", treatment = "arm", person_years = "exposure")
known <- names(arms) %in% names(renamed)
names(arms)[known] <- renamed[names(arms)[known]]
covariate <- if (length(args) > 3) args[4]
data <- evidence_data(
  arms, args[3],
  curve = if (is.null(covariate)) 2 else 0, covariate = covariate
)
model <- evidence_model(dirname(args[1]))
kept <- c("d", "eta", if (is.null(covariate)) "log_ed50" else "beta")
seconds <- system.time(fit <- suppressWarnings(sampling(
  model, data,
  chains = 2, warmup = 500, iter = 4500, refresh = 0, seed = 1, pars = kept
)))[["user.self"]]
cat(min(apply(as.array(fit, pars = kept), 3, ess_bulk), na.rm = TRUE) / seconds)
