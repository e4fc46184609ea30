"""Chen and Poon (2013): Tables 1 and 2 and the jump shares, on returns and options from October 2007 to October 2010."""
import statistics

import layout
from study import RECENT

MODEL = "chen-poon"

# Means and standard deviations of the second and third cumulants at two and three months.
TABLE_1 = {("cumulant2", 61): (0.0170, 0.0153), ("cumulant3", 61): (-0.0048, 0.0072),
           ("cumulant2", 91): (0.0262, 0.0213), ("cumulant3", 91): (-0.0090, 0.0123)}

# An error that the paper prints as 0.0000 is left out.
TABLE_2 = {
    "u": (-0.1106, 0.0574), "kappa_v": (2.391, 0.017), "theta_v": (0.0949, 0.0003), "sigma_v": (0.7311, 0.0017),
    "rho": (-0.8699, 0.0025), "eta_u": (0.0352, 0.0001), "eta_d": (0.032, None), "p": (0.4543, 0.0003),
    "kappa_lambda": (7.6358, 0.009), "theta_lambda": (0.0218, 0.0002), "sigma_lambda": (10.0698, 0.0026),
    "eta": (5.5406, 0.0002), "gamma_v": (-1.1549, 0.0096), "gamma_lambda": (3.775, 0.0009), "gamma_Jx": (19.1631, 0.0034),
    "gamma_Jlambda": (-0.1579, None), "sigma_22": (0.0015, None), "sigma_23": (0.001, None), "sigma_32": (0.001, None),
    "sigma_33": (0.0008, None),
}

PERIODS = {
    "October 2007 to August 2008": ("2007-10-01", "2008-08-31"),
    "October and November 2008": ("2008-10-01", "2008-11-30"),
    "July 2009 to March 2010": ("2009-07-01", "2010-03-31"),
    "May and June 2010": ("2010-05-01", "2010-06-30"),
}
SHARES = [("vrp_jump_share", "30"), ("cumulant2_jump_share", "61"), ("cumulant3_jump_share", "61")]


def chains(study):
    files = [study.data(f"chains/panel-2003-2014/spx-{year}.csv.gz") for year in range(2007, 2011)]
    return ["--chain", *files, "--rates", study.data("as-published/DGS3MO.csv"), "--from", "2007-10-01", "--to", "2010-10-29"]


def inputs(study):
    closes = study.columns("closes", "daily/spx-2000-2020.csv", "close")
    return ["--daily", closes, "--symbol", "SPX", *chains(study)]


def index_inputs(study):
    daily = study.columns("indices", "daily/spx-2000-2020.csv", "close", "rv", "iv_30d", "skew")
    return ["--daily", daily, "--symbol", "SPX"]


def fit(study):
    return study.calibrate(MODEL, *inputs(study), "--model", MODEL)


def diagnostics(study):
    return layout.diagnostics([fit(study)])


def table_1(study):
    study.run("cumulants", "measure", *chains(study), "--horizons", "61,91", "--out", "cumulants.csv")
    measured = study.rows("cumulants.csv")
    rows = []
    for (name, days), published in TABLE_1.items():
        values = [float(row[name]) for row in measured if row["horizon_days"] == str(days) and row[name]]
        ours = statistics.mean(values), statistics.stdev(values)
        rows.append([f"`{name}`, {days} days", len(values)] + [f"{x:.4f}" for pair in zip(ours, published) for x in pair])
    return layout.table(["cumulant", "days with a figure", "mean", "paper", "sd", "paper"], rows)


def table_2(study):
    return layout.comparison({"ours": (layout.estimates(fit(study)), TABLE_2)})


def jump_shares(study):
    """The medians of each period, under our estimates and then under the paper's."""
    runs = []
    for name, model in ("ours", ["--params", fit(study)["file"]]), ("published", ["--model", f"{MODEL}@published"]):
        study.run(name, "replay", *inputs(study), *model, "--horizons", "30,61", "--paths", 0, "--out", name)
        runs.append(study.rows(f"{name}/premia.csv"))

    def median(premia, share, days, first, last):
        rows = [row for row in premia if row["horizon_days"] == days and first <= row["date"] <= last and row["final"] == "true"]
        return f"{statistics.median(layout.details(row)[share] for row in rows):.0%}"

    return layout.table(
        ["period", "premium, 30 days", "second cumulant, 61 days", "third cumulant, 61 days"],
        [[period] + ["{} ({})".format(*(median(run, *share, *dates) for run in runs)) for share in SHARES]
         for period, dates in PERIODS.items()])


def backtest(study):
    return layout.scores([study.backtest("backtest", fit(study), *index_inputs(study), "--from", "2014-01-01")])


def recent(study):
    """Two factors fit one tenor's two cumulants exactly, so the errors stay the paper's. The crash of 2020 is left out."""
    errors = [word for name in TABLE_2 if name[-2:].isdigit() for word in ("--fix", name)]
    return layout.diagnostics([study.recent(MODEL, *index_inputs(study), *errors, "--particles", 200, "--iterations", 100,
                                            years=[*RECENT[:-1], "2019-12-31"])])


TABLES = [diagnostics, table_1, table_2, jump_shares, backtest, recent]
