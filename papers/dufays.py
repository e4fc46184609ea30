"""Dufays, Jacobs, Liu and Rombouts (2022): Tables 3, 5 and 7, on returns and options of 2003-2014. The paper has 1996-2015."""
import json
import math

import layout
from study import TEST_FROM

# The posterior mode with a normal approximation, which costs a fraction of a chain.
MODE = ["--method", "laplace"]

TABLE_3 = {
    "dufays-sv": {
        "kappa": (1.6999, 0.201), "theta": (0.0334, 0.004), "sigma": (0.3715, 0.0047), "rho": (-0.9085, 0.0045),
        "eta_s": (2.6623, 0.5168), "eta_v": (1.1156, 0.2017), "sigma_c": (3.1345, 0.0345)},
    "dufays-svjr": {
        "kappa": (1.5382, 0.1096), "theta": (0.0236, 0.0015), "sigma": (0.3682, 0.0046), "rho": (-0.9187, 0.0039),
        "eta_s": (2.5562, 0.4504), "eta_v": (1.2466, 0.1123), "sigma_c": (3.0308, 0.0221), "lambda": (0.638, 0.0347),
        "mu_s": (-0.0064, 0.0106), "sigma_s": (0.0937, 0.0053), "eta_Js": (0.03, 0.0097)},
    "dufays-svjv": {
        "kappa": (1.1777, 0.1421), "theta": (0.031, 0.0041), "sigma": (0.3651, 0.0038), "rho": (-0.9242, 0.0047),
        "eta_s": (2.3032, 0.3659), "eta_v": (0.5569, 0.1425), "sigma_c": (3.0963, 0.0286), "lambda": (0.6716, 0.0941),
        "mu_v": (0.0314, 0.0092), "eta_Jv": (-0.0057, 0.0095)},
    "dufays-svcj": {
        "kappa": (0.9613, 0.0596), "theta": (0.0282, 0.0032), "sigma": (0.3586, 0.0075), "rho": (-0.9191, 0.0026),
        "eta_s": (2.7095, 0.4556), "eta_v": (0.6239, 0.0895), "sigma_c": (3.0978, 0.0266), "lambda": (0.7249, 0.0316),
        "mu_s": (0.032, 0.0094), "sigma_s": (0.0872, 0.0057), "eta_Js": (0.0562, 0.0092), "mu_v": (0.0727, 0.0026),
        "eta_Jv": (0.0562, 0.0051), "rho_J": (-0.7382, 0.1785)},
}

# Each column of Table 5 that the data allow: our years, the settings that restrict the panel, and the paper's estimates.
TABLE_5 = {
    "to 2006": ((2003, 2006), {}, [(1.4799, 0.2119), (0.0296, 0.0041), (0.3194, 0.0061), (-0.8968, 0.0077),
                                   (2.7025, 0.5761), (1.0008, 0.2095), (2.7663, 0.0401)]),
    "from 2011": ((2011, 2014), {}, [(1.924, 0.2771), (0.0399, 0.0056), (0.4231, 0.01), (-0.9303, 0.0087),
                                     (2.5583, 0.6378), (0.9836, 0.2654), (2.9803, 0.0664)]),
    "short": ((2003, 2014), {"max_days": 30}, [(6.8354, 0.4304), (0.035, 0.0017), (0.7181, 0.0131), (-0.8891, 0.0058),
                                               (3.4414, 0.3259), (1.5182, 0.3271), (1.4415, 0.0187)]),
    "at the money": ((2003, 2014), {"max_moneyness": 0.02}, [(1.4078, 0.1839), (0.0321, 0.004), (0.2728, 0.0053),
                                                             (-0.8941, 0.007), (2.6509, 0.6334), (1.0106, 0.1822), (2.9978, 0.0386)]),
}

DAYS = {30: "5-30", 60: "30-60", 90: "60-90", 180: "90-180", 365: "180-365"}
MONEYNESS = {0.9: "to 0.90", 0.95: "to 0.95", 1.0: "to 1.00", 1.05: "to 1.05", 1.1: "to 1.10", None: "above"}

# Table 7: its first column by maturity and moneyness, and its last row.
TABLE_7 = [[1.888, 2.090, 2.685, 2.939, 2.074, 1.949], [2.822, 2.803, 2.915, 3.272, 2.460, 2.209],
           [3.202, 2.743, 2.514, 2.945, 2.731, 2.372], [3.235, 2.585, 2.065, 2.460, 2.983, 2.651],
           [4.039, 3.930, 3.875, 3.910, 3.717, 3.836]]
OVERALL_RMSE = {"all": 2.997, "to 2006": 3.149, "from 2011": 3.128, "short": 5.091, "at the money": 3.426}


def inputs(study, first=2003, last=2014):
    closes = study.columns("closes", "daily/spx-2000-2020.csv", "close")
    chains = [study.data(f"chains/panel-2003-2014/spx-{year}.csv.gz") for year in range(first, last + 1)]
    return ["--daily", closes, "--symbol", "SPX", "--chain", *chains, "--rates", study.data("as-published/DGS3MO.csv"),
            "--from", f"{first}-01-01", "--to", f"{last}-12-31"]


def index_inputs(study):
    daily = study.columns("indices", "daily/spx-2000-2020.csv", "close", "rv", "iv_30d", "iv_93d", "iv_184d", "iv_366d")
    return ["--daily", daily, "--symbol", "SPX"]


def fit(study, model):
    return study.calibrate(model, *inputs(study), "--model", model, *([] if model == "dufays-sv" else MODE))


def subsample_fit(study, column):
    years, settings, _ = TABLE_5[column]
    name = column.replace(" ", "-")
    start = study.parameters(f"{name}-start", "dufays-sv", **settings)
    return study.calibrate(name, *inputs(study, *years), "--params", start, *MODE)


def diagnostics(study):
    return layout.diagnostics([fit(study, model) for model in TABLE_3])


def table_3(study):
    return layout.comparison({model.removeprefix("dufays-").upper(): (layout.estimates(fit(study, model)), published)
                              for model, published in TABLE_3.items()})


def table_5(study):
    return layout.comparison({column: (layout.estimates(subsample_fit(study, column)), dict(zip(TABLE_3["dufays-sv"], published)))
                              for column, (_, _, published) in TABLE_5.items()})


def pricing_errors(study, column):
    """The errors on the whole panel, under the estimates from one part of it."""
    estimated = fit(study, "dufays-sv") if column == "all" else subsample_fit(study, column)
    name = column.replace(" ", "-") + "-errors"
    values = {key: value for key, value in estimated["parameters"].items() if key in estimated["sd"]}
    output = study.run(name, "likelihood", *inputs(study), "--params", study.parameters(name, "dufays-sv", **values),
                       "--filter", "grid", "--repeats", 1, "--pricing-errors")
    return json.loads(output)["pricing_errors"]


def table_7(study):
    errors = {column: pricing_errors(study, column) for column in OVERALL_RMSE}
    cells = {(one["days_up_to"], one["moneyness_up_to"]): one["rmse"] for one in errors["all"]["bins"]}
    by_bin = layout.table(
        ["days", *MONEYNESS.values()],
        [[label] + [f"{cells.get((days, edge), math.nan):.1f} ({paper:.1f})" for edge, paper in zip(MONEYNESS, published)]
         for (days, label), published in zip(DAYS.items(), TABLE_7)])
    overall = layout.table(
        ["estimates from", *errors],
        [["all options"] + [f"{errors[column]['rmse']:.2f} ({paper:.2f})" for column, paper in OVERALL_RMSE.items()]])
    return f"{by_bin}\n\n{overall}"


def backtest(study):
    """The paper's sample ends before the test years, so its own estimates are scored, on the premium alone."""
    models = ",".join(f"{model}@published" for model in TABLE_3)
    study.run("backtest", "backtest", *index_inputs(study), "--from", "2015-01-01", "--model", models, "--no-densities",
              "--test-from", TEST_FROM, "--out", "backtest")
    return layout.scores([row for row in study.rows("backtest/summary.csv") if row["model"] in TABLE_3])


def recent(study):
    return layout.diagnostics([study.recent(model, *index_inputs(study), *MODE) for model in TABLE_3])


TABLES = [diagnostics, table_3, table_5, table_7, backtest, recent]
