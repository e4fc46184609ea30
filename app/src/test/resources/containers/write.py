"""Writes the tables in this folder again with other programs: python write.py

It needs pyarrow, duckdb, polars, openpyxl and xlsxwriter. The prices are invented.
"""
import csv
import datetime as dt
import decimal
import random
import zoneinfo

import duckdb
import openpyxl
import polars
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet as pq
import xlsxwriter

draw = random.Random(1)
days = [dt.date(2024, 3, day) for day in (4, 5, 6, 7, 8, 11, 12, 13)]
daily = [["date", "close", "rv", "iv_30d"]] + [
    [day, round(draw.gauss(500, 3), 3), round(draw.uniform(2e-5, 9e-5), 9), None if i == 3 else round(draw.gauss(15, 1), 2)]
    for i, day in enumerate(days)
]
# The two days lie on either side of a change of daylight saving.
ticks = [["time", "venue", "price"]] + [
    [dt.datetime(2024, 3, day, 9, 30) + dt.timedelta(seconds=600 * i + 0.125 * (i % 3)), "NP"[i % 2], round(draw.gauss(500, 0.2), 3)]
    for day in (8, 11)
    for i in range(40)
]
for name, rows in ("daily", daily), ("ticks", ticks):
    with open(f"{name}.csv", "w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    duckdb.sql(f"copy (from '{name}.csv') to '{name}-duckdb.parquet' (parquet_version v2)")
    polars.read_csv(f"{name}.csv", try_parse_dates=True).write_parquet(f"{name}-polars.parquet")
    book = openpyxl.Workbook()
    book.active.append(["Notes on this file"])
    sheet = book.create_sheet("Data")
    for row in [["Invented prices"], []] + rows:
        sheet.append(row)
    book.save(f"{name}-openpyxl.xlsx")
    with xlsxwriter.Workbook(f"{name}-xlsxwriter-1904.xlsx", {"date_1904": True, "default_date_format": "dd/mm/yy hh:mm"}) as book:
        sheet = book.add_worksheet()
        for i, row in enumerate(rows):
            sheet.write_row(i, 1, row)

table = pyarrow.csv.read_csv("daily.csv")
pq.write_table(table, "daily-pyarrow.parquet")
pq.write_table(table, "daily-pyarrow-plain.parquet", compression="none", use_dictionary=False, write_page_checksum=True)
exact = pa.array([decimal.Decimal(str(row[1])) for row in daily[1:]], pa.decimal128(12, 4))
typed = table.set_column(1, "close", exact).set_column(3, "iv_30d", table["iv_30d"].cast(pa.float32()))
pq.write_table(typed.add_column(0, "tags", pa.array([[1, 2]] * len(days))), "daily-pyarrow-typed.parquet", compression="lz4")

table = pyarrow.csv.read_csv("ticks.csv")
pq.write_table(table, "ticks-pyarrow-int96.parquet", compression="gzip", use_deprecated_int96_timestamps=True)
new_york = zoneinfo.ZoneInfo("America/New_York")
zoned = pa.array([row[0].replace(tzinfo=new_york) for row in ticks[1:]], pa.timestamp("ns", "Asia/Tokyo"))
pq.write_table(
    table.set_column(0, "time", zoned), "ticks-pyarrow-zoned.parquet",
    compression="zstd", data_page_version="2.0", row_group_size=50, data_page_size=1, write_batch_size=16)

with xlsxwriter.Workbook("two-sheets.xlsx", {"default_date_format": "d mmm yyyy"}) as book:
    for name, column, divisor, shown in ("Prices", 1, 1, "#,##0.00"), ("VIX", 3, 100, "0.00%"):
        sheet = book.add_worksheet(name)
        sheet.write_row(0, 0, ["date", "close"])
        for i, row in enumerate(daily[1:], 1):
            sheet.write(i, 0, row[0])
            sheet.write(i, 1, row[column] and row[column] / divisor, book.add_format({"num_format": shown}))
