"""The Markdown tables that set our figures beside a paper's. An estimate is a pair: a value and its standard error."""
import math
import re
import statistics

MAX_GAP = 2
Z_95 = 1.645


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(str(cell) for cell in line) + " |" for line in lines)


def interval(mean, low, high):
    """The estimate behind a published 90% interval."""
    return mean, (high - low) / (2 * Z_95)


def estimates(fit):
    """A fit's estimates by parameter."""
    return {name: (fit["parameters"][name], sd) for name, sd in fit["sd"].items()}


def moments(draws):
    """The estimate behind posterior draws."""
    return statistics.mean(draws), statistics.stdev(draws)


def details(row):
    """The figures in the `details` column of an output row, by name."""
    return {name: float(value) for name, value in re.findall(r"(\w+)=([^ ;]+)", row["details"])}


def cell(estimate):
    """An estimate, rounded to two digits of its error. The error may be None."""
    value, error = estimate
    if not error:
        return f"{value:.4g}"
    places = max(0, 1 - math.floor(math.log10(error)))
    return f"{value:,.{places}f} ({error:,.{places}f})"


def comparison(models, label="parameter"):
    """Takes {model: (ours, published)}, each a dict of estimates, and gives a row to each published name.

    Ours is bold where the gap is over two standard errors of the difference.
    """
    names = dict.fromkeys(name for _, published in models.values() for name in published)
    header = [label] + [title for model in models for title in (model, "paper")]
    rows = [[f"`{name}`"] + [c for ours, published in models.values() for c in _pair(ours.get(name), published.get(name))]
            for name in names]
    return table(header, rows)


def _pair(ours, published):
    if ours is None or published is None:
        return [cell(each) if each else "" for each in (ours, published)]
    is_far = abs(ours[0] - published[0]) > MAX_GAP * math.hypot(ours[1] or 0, published[1] or 0)
    return [f"**{cell(ours)}**" if is_far else cell(ours), f"{published[0]:g}" + (f" ({float(format(published[1], '.2g')):g})" if published[1] else "")]


def diagnostics(fits):
    """How each fit fared, and what it cost."""
    def extreme(fit, name, pick, style):
        values = fit["diagnostics"].get(name)
        return format(pick(values.values()), style) if values else ""

    return table(
        ["model", "method", "passed", "worst R-hat", "least effective size", "processor minutes"],
        [[f"`{fit['model']}`", fit["diagnostics"]["method"], "yes" if fit["diagnostics"]["passed"] else "**no**",
          extreme(fit, "r_hat", max, ".2f"), extreme(fit, "ess", min, ".0f"), f"{fit['processor_seconds'] / 60:.1f}"]
         for fit in fits])


def scores(summaries):
    """Rows of backtests' summaries. A figure that the inputs did not allow is left empty."""
    columns = {"qlike_ratio": ".2f", "mean_ratio": ".2f", "rv_ratio_1": ".2f", "rv_ratio_22": ".2f",
               "coverage90_22": ".0%", "var99_exceeded": ".1%"}
    return table(
        ["model"] + [f"`{name}`" for name in columns],
        [[f"`{row['model']}`"] + [format(float(row[name]), style) if row.get(name) else "" for name, style in columns.items()]
         for row in summaries])
