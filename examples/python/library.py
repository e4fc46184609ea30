"""Filters a pandas frame with the Java library, through JPype, and ends in a pandas frame.

From an unpacked archive: python3 examples/python/library.py FILE
"""

import argparse
import os

import jpype
import numpy as np
import pandas as pd

# Debian's JPype does not find its own jar.
DEBIAN_JPYPE_JAR = "/usr/share/java/org.jpype.jar"


def to_history(symbol: str, daily: pd.DataFrame) -> jpype.JObject:
    """Takes a frame indexed by date, with a daily file's columns, such as close and iv_30d."""
    java = jpype.JPackage("java")
    dates = java.util.ArrayList([java.time.LocalDate.of(d.year, d.month, d.day) for d in daily.index])
    builder = jpype.JClass("io.vrpmon.History").builder(symbol, dates)
    for name, values in daily.items():
        builder.column(name, values.to_numpy(dtype=float))
    return builder.build()


def to_frame(columns: jpype.JObject) -> pd.DataFrame:
    """Takes any io.vrpmon.Columns."""
    labels = {name: list(columns.labels(name)) for name in columns.labelNames()}
    numbers = {name: np.array(columns.get(name)) for name in columns.names()}
    return pd.DataFrame({**labels, **numbers})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="a CSV file with date, close and iv_30d")
    parser.add_argument("--model", default="desk")
    parser.add_argument("--class-path", default="lib/*", help="the product's jars")
    args = parser.parse_args()

    class_path = args.class_path.split(os.pathsep)
    if os.path.exists(DEBIAN_JPYPE_JAR):
        class_path.append(DEBIAN_JPYPE_JAR)
    jpype.startJVM("--add-modules=jdk.incubator.vector", classpath=class_path, convertStrings=True)
    daily = pd.read_csv(args.file, index_col="date", parse_dates=True, float_precision="round_trip")
    model = jpype.JClass("io.vrpmon.Models").named(args.model)
    result = model.filter(to_history("SPX", daily))

    frame = to_frame(result.columns()).astype({"date": "datetime64[ns]"}).set_index("date")
    print(frame[["variance", "intensity", "expected_variance_30", "vrp_30"]].tail().to_csv(), end="")


if __name__ == "__main__":
    main()
