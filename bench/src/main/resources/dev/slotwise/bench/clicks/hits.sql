-- A made-up log of page views, for DuckDB to generate. ROW_COUNT is replaced by the number of rows.
-- Every value is a hash of the row's number, so each run makes the same table.
CREATE MACRO uniform(n, salt) AS (hash(n * 64 + salt) % 1000000007) / 1000000007.0;
-- A rank from 0 to size - 1, where rank k is about as likely as 1 / k.
CREATE MACRO skewed(n, salt, size) AS CAST(floor(pow(size + 1, uniform(n, salt))) AS BIGINT) - 1;
CREATE MACRO scrambled(n, salt) AS CAST(hash(n * 64 + salt) >> 1 AS BIGINT);
CREATE MACRO word(n, salt) AS
  ['ka', 'lo', 'mer', 'sto', 'vin', 'tra', 'pel', 'shu', 'ra', 'don', 'fi', 'gal', 'né', 'bru', 'wes', 'zo'][1 + scrambled(n, salt) % 16]
  || ['ber', 'ti', 'an', 'mo', 'ske', 'lu', 'ord', 'pa', 'ny', 'est', 'cu', 'rim', 'ho', 'del', 'ja', 'ix'][1 + scrambled(n, salt) // 16 % 16]
  || ['', 's', 'ing', 'er', 'a', 'on', 'ly', 'um'][1 + scrambled(n, salt) // 256 % 8];
CREATE MACRO address(site, page) AS
  CASE WHEN site % 3 = 0 THEN 'http://' ELSE 'https://www.' END || word(site, 40) || word(site, 41) || '.example/'
  || word(page, 42) || '/' || word(page, 43) || '-' || word(page, 44)
  || CASE WHEN page % 4 = 0 THEN '' ELSE '?id=' || page || '&from=' || word(page, 45) END;

CREATE VIEW generated AS
WITH drawn AS (
  SELECT n,
    -- A visit is a few rows in a row by one user, and a few users make most visits.
    CASE WHEN uniform(n // 3, 1) < 0.3 THEN skewed(n // 3, 2, ROW_COUNT // 5) ELSE scrambled(n // 3, 2) % (ROW_COUNT // 4) END AS person,
    CASE WHEN uniform(n, 3) < 0.2 THEN scrambled(n, 4) % ROW_COUNT ELSE skewed(n, 4, ROW_COUNT) END AS page,
    skewed(n, 5, ROW_COUNT) AS source,
    CASE WHEN uniform(n, 6) < 0.4 THEN scrambled(n, 7) % ROW_COUNT ELSE skewed(n, 7, ROW_COUNT) END AS phrase,
    TIMESTAMP '2025-07-01 00:00:00' + to_seconds(n * 2592000 // ROW_COUNT + scrambled(n, 8) % 3600) AS moment
  FROM range(ROW_COUNT) r(n)
)
SELECT
  scrambled(n, 9) AS hit_id,
  CAST(moment AS DATE) AS event_date,
  moment AS event_time,
  CAST(skewed(page, 10, 5000) AS INTEGER) AS site_id,
  scrambled(person, 11) AS user_id,
  CAST(scrambled(person + n // 500000 % 2, 12) % 2000000000 AS INTEGER) AS client_ip,
  CASE WHEN uniform(person, 13) < 0.97 THEN CAST(skewed(person, 14, 3000) AS INTEGER) END AS region_id,
  word(skewed(person, 15, 40), 16) AS browser,
  CASE WHEN uniform(person, 17) < 0.1 THEN word(skewed(person, 18, 150), 19) || ' ' || skewed(person, 18, 150) END AS phone_model,
  CAST(800 + 16 * skewed(person, 20, 120) AS SMALLINT) AS screen_width,
  address(skewed(page, 10, 5000), page) AS url,
  CASE WHEN uniform(n, 21) < 0.7 THEN address(skewed(source, 22, 50000), source) END AS referrer,
  upper(word(page, 23)) || ': ' || word(page, 43) || ' ' || word(page, 44) || ' and ' || word(page, 24) || ' | ' || word(skewed(page, 10, 5000), 40) AS title,
  CASE WHEN uniform(n, 25) < 0.15 THEN word(phrase, 26) || ' ' || word(phrase, 27) || CASE WHEN phrase % 2 = 0 THEN ' ' || word(phrase, 28) ELSE '' END END AS search_phrase,
  CAST(CASE WHEN uniform(n, 25) < 0.15 THEN 1 + skewed(n, 29, 30) ELSE 0 END AS SMALLINT) AS search_engine,
  CAST(CASE WHEN uniform(n, 30) < 0.01 THEN 1 + skewed(n, 31, 20) ELSE 0 END AS SMALLINT) AS campaign,
  uniform(n, 32) < 0.07 AS is_refresh,
  CASE WHEN uniform(n, 33) < 0.9 THEN CAST(skewed(n, 34, 600000) AS INTEGER) END AS duration_ms,
  CASE WHEN uniform(n, 35) < 0.02 THEN CAST(skewed(n, 36, 100000) / 100 AS DECIMAL(12, 2)) END AS revenue,
  uniform(n, 37) AS score
FROM drawn;
