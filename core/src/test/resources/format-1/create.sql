-- How the folder beside this file was made, by the first release, with slots=4.
-- That folder is never made again: every later release must open it as it is.
CREATE SCHEMA shop OPTIONS (description = 'Données');
CREATE SCHEMA other.empty;
CREATE TABLE shop.every_type (
  id INT64 NOT NULL, b BOOL, f FLOAT64, d DECIMAL(9,2), n NUMERIC, w DECIMAL(38,0), s STRING(20),
  y BYTES, day DATE, t TIME, dt DATETIME, ts TIMESTAMP, i INTERVAL, j JSON, a ARRAY<INT64>,
  r STRUCT<x INT64, tags ARRAY<STRING>>) OPTIONS (description = 'One column of each type');
INSERT INTO shop.every_type VALUES
  (1, TRUE, 1.5, -1234567.89, 0.000000001, 99999999999999999999999999999999999999, 'héllo, wide wörld 😀',
   FROM_HEX('00ff'), DATE '0001-01-01', TIME '23:59:59.999999', DATETIME '9999-12-31 23:59:59.999999',
   TIMESTAMP '1969-12-31 23:59:59.5+00', MAKE_INTERVAL(1, 2, -3, 4), JSON '{"k": [1, null]}', [1, NULL, 3],
   STRUCT(7, ['p', 'q'])),
  (2, FALSE, CAST('NaN' AS FLOAT64), 0, -5, -1, '', FROM_HEX(''), DATE '2024-02-29', TIME '00:00:00',
   DATETIME '2024-02-29 12:00:00', TIMESTAMP '2024-02-29 12:00:00+00', MAKE_INTERVAL(), JSON 'null', [],
   STRUCT(NULL, []));
INSERT INTO shop.every_type (id) VALUES (3);

CREATE TABLE orders AS
SELECT x AS id, 'city ' || CAST(MOD(x, 4) AS STRING) AS town, CAST(x AS DECIMAL(6,1)) AS price, x AS unwanted
FROM generate_series(1, 600) r(x);
DELETE FROM orders WHERE MOD(id, 10) = 0;
ALTER TABLE orders DROP COLUMN unwanted;
ALTER TABLE orders RENAME COLUMN town TO city;
ALTER TABLE orders ALTER COLUMN price SET DATA TYPE DECIMAL(30,1);
ALTER TABLE orders ADD COLUMN state STRING DEFAULT 'open' OPTIONS (description = 'Added later');
UPDATE orders SET state = 'paid' WHERE id < 4;
ALTER TABLE orders RENAME TO sales;

CREATE TABLE merged (n INT64);
INSERT INTO merged SELECT x FROM generate_series(1, 2000) r(x);
DELETE FROM merged WHERE n > 5;
CREATE TABLE dropped AS SELECT 1 AS n;
DROP TABLE dropped;
CREATE TABLE nothing (n INT64);

CREATE FUNCTION shop.taxed(amount NUMERIC) RETURNS NUMERIC AS (amount * 1.2);
CREATE FUNCTION twice(x ANY TYPE) AS (x + x);
CREATE FUNCTION gone() AS (1);
DROP FUNCTION gone;
CREATE VIEW shop.totals (place, total) AS SELECT "city", SUM(price) FROM sales GROUP BY city;
CREATE VIEW gone AS SELECT 1 AS n;
DROP VIEW gone;
CREATE SCHEMA gone;
DROP SCHEMA gone;
SET dialect = 'googlesql';
CREATE VIEW greeting AS SELECT "a\tb" AS text;

CREATE CAPACITY annual OPTIONS (slot_count = 2);
CREATE RESERVATION etl OPTIONS (slot_capacity = 1, autoscale_max_slots = 1);
CREATE ASSIGNMENT etl.nightly OPTIONS (assignee = 'projects/tenant-a');
CREATE WAREHOUSE bi OPTIONS (size = '2X-Small', max_clusters = 2);
