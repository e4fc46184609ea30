"""Amengual (2008): Tables 5 to 8, on returns and five tenors. It fits 1996 to 2003, and predicts to August 2008."""
import json
import math

import layout

MODELS = {"I": "amengual-i", "II": "amengual-ii", "III": "amengual-iii"}
FIT_TO, PREDICT_TO = "2003-12-31", "2008-08-29"

# Posterior means with their 90% intervals. The paper's 24-month swap has no counterpart in the data.
TABLE_5 = {
    "I": {"kappa_V_P": (1.484, 0.636, 2.319), "kappa_V_Q": (0.577, 0.499, 0.668), "gamma_V": (0.358, 0.348, 0.368),
          "rho": (-0.861, -0.871, -0.851), "alpha_bar_Q": (0.066, 0.061, 0.070)},
    "II": {"kappa_V_P": (4.641, 3.466, 5.819), "kappa_V_Q": (2.939, 2.749, 3.080), "gamma_V": (0.476, 0.462, 0.490),
           "rho": (-0.854, -0.865, -0.843), "alpha_bar_Q": (0.111, 0.092, 0.131), "kappa_alpha_P": (0.155, 0.016, 0.357),
           "kappa_alpha_Q": (0.057, 0.043, 0.076), "gamma_alpha": (0.112, 0.106, 0.120)},
    "III": {"kappa_V_P": (1.768, 1.293, 2.280), "kappa_V_Q": (0.505, 0.385, 0.551), "gamma_V": (0.358, 0.347, 0.374),
            "rho": (-0.853, -0.864, -0.841), "alpha_L": (0.047, 0.043, 0.055), "alpha_H": (0.248, 0.230, 0.277),
            "p_LH": (0.472, 0.291, 0.570), "p_HL": (3.838, 3.091, 4.244), "varpi": (-0.824, -0.846, -0.804)},
}
TABLE_6 = {
    "I": {"beta_1": (28.031, 16.418, 41.136), "beta_2": (-0.011, -0.059, 0.035), "beta_3": (-0.508, -0.951, -0.070),
          "beta_4": (0.007, 0.005, 0.011), "lambda": (1.565, 0.805, 2.495)},
    "II": {"beta_1": (22.803, 13.562, 33.678), "beta_2": (-0.005, -0.054, 0.045), "beta_3": (-0.497, -0.928, -0.066),
           "beta_4": (0.007, 0.005, 0.011), "lambda": (1.584, 0.833, 2.488)},
    "III": {"beta_1": (32.489, 20.221, 46.897), "beta_2": (-0.007, -0.049, 0.033), "beta_3": (-0.513, -0.927, -0.089),
            "beta_4": (0.007, 0.004, 0.010), "lambda": (1.878, 0.989, 2.977)},
}
TABLE_7 = {
    "I": {"rho_1M": (0.684, 0.665, 0.704), "rho_2M": (0.322, 0.301, 0.344), "rho_3M": (0.004, -0.005, 0.014),
          "rho_6M": (0.537, 0.516, 0.558), "rho_1Y": (0.798, 0.781, 0.816), "s_1M": (0.089, 0.087, 0.091),
          "s_2M": (0.062, 0.060, 0.064), "s_3M": (0.022, 0.020, 0.023), "s_6M": (0.069, 0.067, 0.071),
          "s_1Y": (0.083, 0.081, 0.086)},
    "II": {"rho_1M": (0.437, 0.416, 0.458), "rho_2M": (0.159, 0.141, 0.177), "rho_3M": (0.006, -0.001, 0.014),
           "rho_6M": (0.059, 0.048, 0.070), "rho_1Y": (0.009, 0.002, 0.015), "s_1M": (0.087, 0.084, 0.089),
           "s_2M": (0.055, 0.054, 0.057), "s_3M": (0.022, 0.021, 0.023), "s_6M": (0.033, 0.032, 0.034),
           "s_1Y": (0.020, 0.019, 0.021)},
    "III": {"rho_1M": (0.586, 0.564, 0.609), "rho_2M": (0.272, 0.251, 0.293), "rho_3M": (0.011, 0.001, 0.021),
            "rho_6M": (0.325, 0.304, 0.346), "rho_1Y": (0.585, 0.564, 0.607), "s_1M": (0.085, 0.082, 0.087),
            "s_2M": (0.059, 0.057, 0.061), "s_3M": (0.023, 0.022, 0.025), "s_6M": (0.056, 0.055, 0.058),
            "s_1Y": (0.076, 0.074, 0.078)},
}

# Table 8 against model I: the log Bayes factor, and the mean gain in a day's predictive density.
BAYES_FACTORS = {"II": (15767, 122), "III": (1879, 128)}
PREDICTIVE_GAINS = {"II": (3.08, None), "III": (-0.01, None)}


def curve(study, to, since="1996-01-04"):
    daily = study.columns("curve", "daily/spx-term-1996-2019.csv", "close", "iv_1m", "iv_2m", "iv_3m", "iv_6m", "iv_12m")
    return ["--daily", daily, "--symbol", "SPX", "--from", since, "--to", to]


def indices(study):
    daily = study.columns("indices", "daily/spx-2000-2020.csv", "close", "rv", "iv_30d", "iv_93d", "iv_184d", "iv_366d")
    return ["--daily", daily, "--symbol", "SPX"]


def default_fit(study, model):
    return study.calibrate(model, *curve(study, FIT_TO), "--model", model)


def paper_fit(study, model):
    """The paper leaves jumps out of the swap rates."""
    start = study.parameters(f"{model}-start", model, jump_free=1)
    return study.calibrate(f"{model}-jump-free", *curve(study, FIT_TO), "--params", start, "--method", "collapsed")


def compared(study, published):
    return layout.comparison({
        label: (layout.estimates(paper_fit(study, model)), {name: layout.interval(*row) for name, row in published[label].items()})
        for label, model in MODELS.items()})


def diagnostics(study):
    return layout.diagnostics([default_fit(study, model) for model in MODELS.values()])


def table_5(study):
    return compared(study, TABLE_5)


def table_6(study):
    return compared(study, TABLE_6)


def table_7(study):
    return compared(study, TABLE_7)


def table_8(study):
    """The predictive scores are the particle filter's, with the parameters held at their posterior means."""
    evidence, scores = {}, {}
    for label, model in MODELS.items():
        fit = paper_fit(study, model)
        evidence[label] = fit["diagnostics"]["approximate_log_marginal_likelihood"], None
        run = json.loads(study.run(f"{model}-predictive", "likelihood", *curve(study, PREDICT_TO, "2004-01-02"),
                                   "--params", fit["file"], "--particles", 250, "--repeats", 3))
        scores[label] = run["log_likelihood"] / run["days"]
    return layout.comparison({
        "log Bayes factor against I": ({m: (evidence[m][0] - evidence["I"][0], None) for m in MODELS}, BAYES_FACTORS),
        "predictive gain a day": ({m: (math.expm1(scores[m] - scores["I"]), None) for m in MODELS}, PREDICTIVE_GAINS),
    }, label="model")


def smoothed(study):
    """Figures 3 to 5: the sessions that more likely than not held a jump."""
    rows = []
    for label, model in MODELS.items():
        study.run(f"{model}-smoothed", "smooth", *curve(study, FIT_TO), "--params", paper_fit(study, model)["file"],
                  "--filter", "practical", "--particles", 40, "--lag", 10, "--out", f"{model}-smoothed.csv")
        sessions = study.rows(f"{model}-smoothed.csv")
        peak = max(sessions, key=lambda row: float(row["variance"]))
        jumps = [row["date"] for row in sessions if float(row["jump_probability"]) > 0.5]
        rows.append([label, len(jumps), sum("1998-07" <= day < "1998-11" for day in jumps),
                     f"{float(peak['variance']):.2f} on {peak['date']}"])
    return layout.table(["model", "jumps", "from July to October 1998", "highest variance"], rows)


def backtest(study):
    return layout.scores([study.backtest(f"{model}-backtest", paper_fit(study, model), *indices(study),
                                         "--from", "2015-01-01", "--no-densities")
                          for model in MODELS.values()])


def recent(study):
    return layout.diagnostics([study.recent(model, *indices(study), "--method", "collapsed") for model in MODELS.values()])


TABLES = [diagnostics, table_5, table_6, table_7, table_8, smoothed, backtest, recent]
