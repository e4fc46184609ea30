"""Martin, Forbes and Grose (2009): Tables 2 and 3, from 8 November 2004 to 26 May 2006, and the forecasts for the next session.

Figures are in the paper's units: variances are annualised, and speeds and sigma_v are daily.
"""
import math

import layout

MODEL = "martin-forbes-grose"
DATES = ["--from", "2004-11-08", "--to", "2006-05-26"]
Z_975 = 1.96
TO_DAILY = {"kappa": 252, "lambda": 252, "sigma_v": math.sqrt(252)}

# Posterior means with their 95% intervals, by the jump adjustment c. Without one, the measure is RV and not bipower variation.
PUBLISHED = {
    0: {"kappa": (0.16607, 0.14811, 0.17982), "theta": (0.00614, 0.00565, 0.00674), "sigma_v": (0.01768, 0.0152, 0.02029),
        "sigma_RV": (0.00376, 0.00346, 0.00407), "sigma_MF": (0.00133, 0.00113, 0.00154), "lambda": (-0.1594, -0.16944, -0.14703),
        "alpha_1 + delta": (0.66017, 0.23964, 0.99962), "next V": (0.01119, 0.00684, 0.01561),
        "next gamma": (22.6619, 19.2693, 26.1727), "next crp": (-0.0136, -0.0165, -0.0107)},
    0.2: {"kappa": (0.20988, 0.19938, 0.22152), "theta": (0.00404, 0.00377, 0.00433), "sigma_v": (0.01724, 0.01511, 0.01965),
          "sigma_RV": (0.00236, 0.00215, 0.00257), "sigma_MF": (0.00116, 0.00098, 0.00133), "lambda": (-0.20454, -0.2127, -0.19636),
          "alpha_1 + delta": (0.664, 0.25042, 0.99995), "next V": (0.00792, 0.00436, 0.01152),
          "next gamma": (29.8017, 25.8968, 33.7981), "next crp": (-0.01159, -0.0143, -0.009)},
    0.5: {"kappa": (0.12069, 0.10412, 0.14), "theta": (0.00493, 0.00439, 0.00546), "sigma_v": (0.01291, 0.01055, 0.01546),
          "sigma_RV": (0.0023, 0.00212, 0.00249), "sigma_MF": (0.00082, 0.00071, 0.00094), "lambda": (-0.10487, -0.11358, -0.09466),
          "alpha_1 + delta": (0.6055, 0.1829, 0.99984), "next V": (0.00848, 0.00562, 0.01129),
          "next gamma": (20.5425, 16.5842, 24.5498), "next crp": (-0.00687, -0.0084, -0.0054)},
}


def index_inputs(study):
    return ["--daily", study.columns("indices", "daily/spx-2000-2020.csv", "close", "rv", "iv_30d"), "--symbol", "SPX"]


def default_fit(study):
    """The model as it comes, with returns and proportional errors."""
    return study.calibrate(MODEL, *index_inputs(study), *DATES, "--model", MODEL)


def paper_estimates(study, name, adjustment, rv_scale=1):
    """The paper's design: no returns, rho assumed, and errors of constant size."""
    inputs = ["--daily", study.columns("measures", "daily/spx-2000-2020.csv", "rv", "bv", "iv_30d"), "--symbol", "SPX", *DATES]
    start = study.parameters(f"{name}-start", MODEL, rho=-0.4, rv_scale=rv_scale, state_dependent_rv=0, bipower=int(adjustment > 0),
                             jump_adjustment=adjustment, kappa=25, theta=0.008, sigma_v=0.3, sigma_RV=0.004, **{"lambda": -24})
    fit = study.calibrate(name, *inputs, "--params", start)
    ours = {key: (value / TO_DAILY.get(key, 1), sd / TO_DAILY.get(key, 1)) for key, (value, sd) in layout.estimates(fit).items()}
    ours["alpha_1 + delta"] = layout.moments([draw["alpha_1"] + draw["delta"] for draw in fit["draws"]])

    # Earlier sessions warm the filters up, so only the last one needs densities.
    last_day = ["--from", DATES[-1], "--to", DATES[-1]]
    window = study.columns("window", "daily/spx-2000-2020.csv", "rv", "bv", "iv_30d", since=DATES[1])
    study.run(f"{name}-next", "replay", "--daily", window, *last_day, "--params", fit["file"], "--out", f"{name}-next")

    def forecast(table, target):
        row = next(row for row in study.rows(f"{name}-next/{table}.csv") if (row["target"], row["horizon_sessions"]) == (target, "1"))
        return layout.interval(*(float(row[column]) for column in ("mean", "q05", "q95")))

    return {**ours, "next V": forecast("densities", "spot_variance"), "next crp": forecast("risk-aversion", "conditional_premium"),
            "next gamma": forecast("risk-aversion", "gamma_as_tabled_mixed_units")}


def published(adjustment):
    return {name: (mean, (high - low) / (2 * Z_975)) for name, (mean, low, high) in PUBLISHED[adjustment].items()}


def diagnostics(study):
    return layout.diagnostics([default_fit(study)])


def table_2(study):
    """The second fit divides our RV by 1.33, which is its mean over the paper's theta."""
    return layout.comparison({"ours": (paper_estimates(study, "rv", 0), published(0)),
                              "RV / 1.33": (paper_estimates(study, "rv-scaled", 0, 1.33), published(0))})


def table_3(study):
    return layout.comparison({f"c = {c}": (paper_estimates(study, f"bipower-{c}", c), published(c)) for c in (0.2, 0.5)})


def backtest(study):
    return layout.scores([study.backtest("backtest", default_fit(study), *index_inputs(study), "--from", "2015-01-01")])


def recent(study):
    return layout.diagnostics([study.recent(MODEL, *index_inputs(study))])


TABLES = [diagnostics, table_2, table_3, backtest, recent]
