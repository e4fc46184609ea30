"""Fulop and Li (2015): Tables 6 and 7, on returns and three tenors from 2001 to 15 July 2013."""
import json
import math

import layout

MODELS = ["fulop-li", "fulop-li-cev", "fulop-li-ii", "fulop-li-iii", "fulop-li-iv"]

# Table 6 and the last row of Table 7: log Bayes factors against model I.
BAYES_FACTORS = {"fulop-li": 0, "fulop-li-cev": 3.53, "fulop-li-ii": -73.3, "fulop-li-iii": -666.3, "fulop-li-iv": -759.1}

GENERAL = {
    "mu": (0.040, 0.008), "mu_J": (-0.015, 0.001), "sigma_J": (0.002, 0.001), "kappa_v": (4.761, 0.146),
    "theta_v": (0.009, 0.001), "sigma_v": (2.620, 0.121), "xi_1": (1.965, 0.027), "rho": (-0.827, 0.007),
    "mu_v": (0.010, 0.001), "kappa_lambda": (1.156, 0.107), "theta_lambda": (0.544, 0.108),
    "sigma_lambda": (0.351, 0.065), "xi_2": (2.185, 0.104), "beta": (1.086, 0.104), "mu_J_Q": (-0.016, 0.001),
    "mu_v_Q": (0.010, 0.001), "gamma_v": (-0.069, 0.053), "gamma_lambda": (-0.156, 0.116),
}
CEV = {
    "mu": (0.039, 0.008), "mu_J": (-0.015, 0.001), "sigma_J": (0.002, 0.001), "kappa_v": (4.787, 0.169),
    "theta_v": (0.011, 0.001), "sigma_v": (2.753, 0.045), "rho": (-0.829, 0.007), "mu_v": (0.010, 0.001),
    "kappa_lambda": (1.244, 0.126), "theta_lambda": (0.522, 0.103), "sigma_lambda": (0.474, 0.016),
    "beta": (1.165, 0.122), "mu_J_Q": (-0.016, 0.001), "mu_v_Q": (0.010, 0.001), "gamma_v": (-0.075, 0.058),
    "gamma_lambda": (-0.132, 0.097),
}


def curve(study):
    daily = study.columns("curve", "daily/spx-term-1996-2019.csv", "close", "iv_1m", "iv_6m", "iv_12m")
    return ["--daily", daily, "--symbol", "SPX"]


def fit(study, model):
    return study.calibrate(model, *curve(study), "--from", "2001-01-02", "--to", "2013-07-15", "--model", model, "--method", "smc")


def evidence(fitted):
    return fitted["diagnostics"]["log_marginal_likelihood"], fitted["diagnostics"]["log_marginal_likelihood_se"]


def diagnostics(study):
    return layout.diagnostics([fit(study, model) for model in MODELS])


def table_6(study):
    found = {model: evidence(fit(study, model)) for model in MODELS}
    general, general_error = found["fulop-li"]
    ours = {model: (value - general, math.hypot(error, general_error)) for model, (value, error) in found.items()}
    published = {model: (BAYES_FACTORS[model], None) for model in MODELS[1:]}
    return layout.comparison({"log Bayes factor against I": (ours, published)}, label="model")


def table_7(study):
    return layout.comparison({"I": (layout.estimates(fit(study, "fulop-li")), GENERAL),
                              "CEV": (layout.estimates(fit(study, "fulop-li-cev")), CEV)})


def indices(study):
    daily = study.columns("indices", "daily/spx-2000-2020.csv", "close", "rv", "iv_30d", "iv_184d", "iv_366d")
    return ["--daily", daily, "--symbol", "SPX"]


def backtest(study):
    return layout.scores([study.backtest(f"{model}-backtest", fit(study, model), *indices(study),
                                         "--from", "2015-01-01", "--no-densities")
                          for model in MODELS])


def recent(study):
    return layout.diagnostics([study.recent(model, *indices(study)) for model in MODELS])


def calm_years(study):
    """The evidence that calibrate reports, against that of sampling on the exact likelihood throughout."""
    inputs = [*curve(study), "--from", "2012-01-01", "--to", "2014-12-31", "--method", "smc"]
    fast = study.calibrate("calm", *inputs, "--model", "fulop-li-cev")
    # Only the evidence is wanted, which one sweep after the tempering gives.
    exact = json.loads(study.run("calm-exact", "calibrate", *inputs, "--params", fast["file"], "--filter", "exact", "--particles", 256,
                                 "--iterations", 1, "--chains", 16, "--out", "calm-exact.json"))
    return layout.table(["filter", "log marginal likelihood"],
                        [[each["diagnostics"]["filter"], layout.cell(evidence(each))] for each in (fast, exact)])


TABLES = [diagnostics, table_6, table_7, calm_years, backtest, recent]
