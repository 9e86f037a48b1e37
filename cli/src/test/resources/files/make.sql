-- Writes the Parquet fixtures from small.csv. Run it in this folder with DuckDB 1.1.
-- small-version-2.parquet is small-snappy.parquet written again by parquet-wasm, with version 2 pages and no dictionary.
CREATE TABLE small AS FROM 'small.csv';
COPY small TO 'small-snappy.parquet' (COMPRESSION snappy);
COPY (SELECT [1, 2] AS visits, {'a': 1, 'b': 2} AS kit, * REPLACE (sick::BOOLEAN AS sick) FROM small) TO 'small-zstd.parquet' (COMPRESSION zstd);
COPY (SELECT * REPLACE (titer::DECIMAL(30, 8) AS titer, change::DECIMAL(18, 8) AS change) FROM small) TO 'small-gzip.parquet' (COMPRESSION gzip);
COPY (SELECT * REPLACE (titer::FLOAT AS titer, sick::UTINYINT AS sick) FROM small) TO 'small-lz4.parquet' (COMPRESSION lz4_raw);
COPY (SELECT 10::UTINYINT AS titer, false AS sick, 1::UTINYINT AS age, 'a' AS site, false AS change FROM range(19000000))
  TO 'many-rows.parquet' (COMPRESSION zstd, ROW_GROUP_SIZE 19000000);
