"""Writes the Parquet files beside it, which Spark cannot write. It needs pandas and pyarrow."""
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent


def write(name: str, codec: str = "snappy", **columns: object) -> None:
    (HERE / name).parent.mkdir(exist_ok=True)
    pq.write_table(pa.table(columns), HERE / name, compression=codec, write_statistics=False)


for codec in ("brotli", "lz4"):
    write(f"{codec}.parquet", codec, label=[1, 2], x=[0.5, 3.0])
write("half.parquet", label=[1, 2, 3], x=pa.array(pd.Series([-0.5, 65504, 2.0**-24], dtype="float16")))
write("waits/0.parquet", label=[1], x=pa.array([90], pa.duration("s")))
write("waits/1.parquet", label=[2], x=pa.array([1_500_000_000], pa.duration("ns")))
write("parts/0.parquet", label=pa.array([], pa.int64()), town=pa.nulls(0))
write("parts/1.parquet", label=[1], town=pa.nulls(1), x=pa.nulls(1))
write("parts/2.parquet", label=[2, 3], town=["Ulm", "Ulm"], x=[[4.0], [5.0]], __index_level_0__=[7, 9], new=[6, 8])
pd.DataFrame({"id": [7, 9], "x": [3, 4], "label": [1, 2]}).set_index("id").to_parquet(
    HERE / "index.parquet", index=True
)
