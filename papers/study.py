"""Runs vrpmon's commands for one paper, and keeps their results so that no fit is made twice."""
import csv
import hashlib
import json
import resource
import shlex
import subprocess
import sys
from pathlib import Path

# Every model is scored on these years, which come after every paper's sample.
TEST_FROM = "2016-01-01"

# The years of the sets named recent, and the draws that each keeps.
RECENT = ["--from", "2016-01-01", "--to", "2020-12-31"]
SHIPPED_DRAWS = 64


class Study:
    """One paper's working folder. Commands run inside it, so they name its files without a path."""

    def __init__(self, launcher, data, folder, threads):
        self.launcher = str(Path(launcher).resolve()) if "/" in launcher else launcher
        self.folder = folder.resolve()
        self.threads = threads
        self.failed = set()
        self._data = data.resolve()
        self.folder.mkdir(parents=True, exist_ok=True)

    def data(self, name):
        """The path of a file or folder of market data."""
        path = self._data / name
        if not path.exists():
            sys.exit(f"papers/run: there is no {path}; name the folder of market data with --data")
        return str(path)

    def columns(self, name, source, *columns, since=""):
        """Copies the dates and some columns of a daily file to NAME.csv, and returns that name."""
        with open(self.data(source), newline="") as file:
            rows = [["date", *columns]] + [[row[c] for c in ("date", *columns)] for row in csv.DictReader(file)
                                           if row["date"] >= since]
        (self.folder / f"{name}.csv").write_text("".join(",".join(row) + "\n" for row in rows))
        return f"{name}.csv"

    def parameters(self, name, model, **values):
        """Writes a parameter file NAME.json, and returns that name."""
        (self.folder / f"{name}.json").write_text(json.dumps({"model": model, "parameters": values}))
        return f"{name}.json"

    def rows(self, name):
        """The rows of a CSV file that a command wrote."""
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def run(self, name, *arguments):
        """Returns a command's standard output. It runs again only if its arguments or their files have changed."""
        words = [str(argument) for argument in arguments]
        record = self.folder / f"{name}.run.json"
        key = self._key(words)
        if not record.exists() or json.loads(record.read_text())["key"] != key:
            print("vrpmon", shlex.join(words), file=sys.stderr, flush=True)
            threads = ["--threads", str(self.threads)] if words[0] in ("calibrate", "likelihood") else []
            before = _processor_seconds()
            done = subprocess.run([self.launcher, *words, *threads], cwd=self.folder, stdout=subprocess.PIPE, text=True)
            if done.returncode != 0:
                sys.exit(f"papers/run: {name} ended with exit code {done.returncode}")
            record.write_text(json.dumps({"key": key, "seconds": _processor_seconds() - before, "output": done.stdout}))
        return json.loads(record.read_text())["output"]

    def calibrate(self, name, *arguments):
        """Fits one model to NAME.json. Returns that file's content, with its `file` and `processor_seconds`."""
        self.run(name, "calibrate", *arguments, "--out", f"{name}.json")
        fit = json.loads((self.folder / f"{name}.json").read_text())
        if not fit["diagnostics"]["passed"]:
            self.failed.add(name)
        seconds = json.loads((self.folder / f"{name}.run.json").read_text())["seconds"]
        return {**fit, "file": f"{name}.json", "processor_seconds": seconds}

    def recent(self, model, *arguments, years=RECENT):
        """Fits a model to the recent years. If it passes, recent/MODEL.json is the set in the form that vrpmon ships."""
        start = [] if "--params" in arguments else ["--model", model]
        fit = self.calibrate(f"{model}-recent", *arguments, *years, *start)
        if fit["diagnostics"]["passed"]:
            (self.folder / "recent").mkdir(exist_ok=True)
            (self.folder / "recent" / f"{model}.json").write_text(_shipped(fit))
        return fit

    def backtest(self, name, fit, *inputs):
        """Scores a fit on the test years. Returns its row of the backtest's summary."""
        self.run(name, "backtest", *inputs, "--params", fit["file"], "--test-from", TEST_FROM, "--out", name)
        return next(row for row in self.rows(f"{name}/summary.csv") if row["model"] == fit["model"])

    def _key(self, words):
        digest = hashlib.sha256(shlex.join(words).encode())
        for flag, word in zip(words, words[1:]):
            if flag != "--out" and (self.folder / word).is_file():
                digest.update((self.folder / word).read_bytes())
        return digest.hexdigest()


def _shipped(fit):
    """A fit with few draws and short numbers, and without the returns that mark its market."""
    def short(values):
        return json.dumps({name: float(f"{value:.6g}") for name, value in values.items()})

    count = min(SHIPPED_DRAWS, len(fit["draws"]))
    draws = ",".join(f"\n    {short(fit['draws'][i * len(fit['draws']) // count])}" for i in range(count))
    fields = {"model": json.dumps(fit["model"]), "version": json.dumps(f"recent-{fit['version']}"),
              "data_through": json.dumps(fit["data_through"]), "parameters": short(fit["parameters"]), "sd": short(fit["sd"]),
              "diagnostics": json.dumps({name: fit["diagnostics"][name] for name in ("passed", "method", "sessions")}),
              "draws": f"[{draws}]"}
    return "{\n" + ",\n".join(f'  "{name}": {text}' for name, text in fields.items()) + "\n}\n"


def _processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
