-- Each query follows a line that names it. Both engines get the same text.
-- NEARLY_ALL is replaced by a number just below that of the rows, so that all must be sorted.

-- name: count_filter
SELECT COUNT(*) FROM hits WHERE campaign <> 0;
-- name: totals
SELECT SUM(campaign), COUNT(*), AVG(screen_width), AVG(duration_ms), SUM(revenue) FROM hits;
-- name: extremes
SELECT MIN(event_time), MAX(event_time), MIN(url), MAX(score) FROM hits WHERE NOT is_refresh;
-- name: lookup
SELECT hit_id, url FROM hits WHERE user_id BETWEEN 4000000000000000000 AND 4000100000000000000 ORDER BY hit_id LIMIT 100;

-- name: distinct_users
SELECT COUNT(DISTINCT user_id) FROM hits;
-- name: distinct_words
SELECT COUNT(DISTINCT search_phrase) FROM hits;
-- name: distinct_urls
SELECT COUNT(DISTINCT url) FROM hits;
-- name: distinct_two
SELECT browser, COUNT(DISTINCT user_id) AS users, COUNT(DISTINCT site_id) AS sites, COUNT(*) AS c FROM hits GROUP BY browser ORDER BY users DESC LIMIT 10;
-- name: region_users
SELECT region_id, COUNT(DISTINCT user_id) AS u FROM hits GROUP BY region_id ORDER BY u DESC LIMIT 10;
-- name: region_mix
SELECT region_id, SUM(campaign), COUNT(*) AS c, AVG(screen_width), COUNT(DISTINCT user_id) FROM hits GROUP BY region_id ORDER BY c DESC LIMIT 10;
-- name: phone_users
SELECT phone_model, COUNT(DISTINCT user_id) AS u FROM hits WHERE phone_model IS NOT NULL GROUP BY phone_model ORDER BY u DESC LIMIT 10;
-- name: phrase_users
SELECT search_phrase, COUNT(DISTINCT user_id) AS u FROM hits WHERE search_phrase IS NOT NULL GROUP BY search_phrase ORDER BY u DESC LIMIT 10;

-- name: by_campaign
SELECT campaign, COUNT(*) AS c FROM hits WHERE campaign <> 0 GROUP BY campaign ORDER BY c DESC;
-- name: by_day
SELECT event_date, search_engine, COUNT(*) AS c, SUM(duration_ms) FROM hits GROUP BY event_date, search_engine ORDER BY c DESC LIMIT 10;
-- name: by_site
SELECT site_id, AVG(LENGTH(url)) AS l, COUNT(*) AS c FROM hits GROUP BY site_id HAVING COUNT(*) > 1000 ORDER BY l DESC, site_id LIMIT 25;
-- name: by_phrase
SELECT search_engine, search_phrase, COUNT(*) AS c FROM hits WHERE search_phrase IS NOT NULL GROUP BY search_engine, search_phrase ORDER BY c DESC LIMIT 10;
-- name: by_user
SELECT user_id, COUNT(*) AS c FROM hits GROUP BY user_id ORDER BY c DESC LIMIT 10;
-- name: by_user_phrase
SELECT user_id, search_phrase, COUNT(*) AS c FROM hits GROUP BY user_id, search_phrase ORDER BY c DESC LIMIT 10;
-- name: by_user_minute
SELECT user_id, EXTRACT(MINUTE FROM event_time) AS m, search_phrase, COUNT(*) AS c FROM hits GROUP BY user_id, m, search_phrase ORDER BY c DESC LIMIT 10;
-- name: by_hit
SELECT hit_id, client_ip, COUNT(*) AS c, SUM(search_engine), AVG(screen_width) FROM hits GROUP BY hit_id, client_ip ORDER BY c DESC, hit_id LIMIT 10;
-- name: by_address
SELECT client_ip, client_ip - 1, client_ip - 2, COUNT(*) AS c FROM hits GROUP BY client_ip, client_ip - 1, client_ip - 2 ORDER BY c DESC LIMIT 10;
-- name: by_url
SELECT url, COUNT(*) AS c FROM hits GROUP BY url ORDER BY c DESC LIMIT 10;
-- name: by_title
SELECT title, COUNT(*) AS c FROM hits WHERE site_id = 2 AND event_date BETWEEN DATE '2025-07-08' AND DATE '2025-07-21' AND NOT is_refresh GROUP BY title ORDER BY c DESC LIMIT 10;
-- name: by_source
SELECT CASE WHEN search_engine = 0 AND campaign = 0 THEN referrer ELSE '' END AS source, url, COUNT(*) AS c FROM hits WHERE site_id < 2 GROUP BY source, url ORDER BY c DESC LIMIT 10;
-- name: by_host
SELECT REGEXP_EXTRACT(referrer, '[a-zé]+[.]example') AS host, AVG(LENGTH(referrer)) AS l, COUNT(*) AS c, MIN(referrer) FROM hits WHERE referrer IS NOT NULL GROUP BY host ORDER BY c DESC LIMIT 25;
-- name: by_lower
SELECT LOWER(SUBSTR(title, 1, 5)) AS head, COUNT(*) AS c FROM hits GROUP BY head ORDER BY c DESC LIMIT 10;

-- name: like_count
SELECT COUNT(*) FROM hits WHERE url LIKE '%stoske%';
-- name: like_prefix
SELECT COUNT(*), SUM(duration_ms) FROM hits WHERE referrer LIKE 'http://gal%' OR referrer LIKE '%ing';
-- name: like_group
SELECT search_phrase, MIN(url), MIN(title), COUNT(*) AS c, COUNT(DISTINCT user_id) FROM hits WHERE title LIKE '%vin%and%' AND url NOT LIKE '%?id=%' AND search_phrase IS NOT NULL GROUP BY search_phrase ORDER BY c DESC, search_phrase LIMIT 10;
-- name: like_rows
SELECT hit_id, site_id, user_id, browser, url, referrer, title, search_phrase, revenue FROM hits WHERE url LIKE '%/merti%' ORDER BY event_time, hit_id LIMIT 10;

-- name: top_time
SELECT search_phrase FROM hits WHERE search_phrase IS NOT NULL ORDER BY event_time, search_phrase LIMIT 10;
-- name: top_latest
SELECT hit_id, url, title FROM hits ORDER BY event_time DESC, hit_id LIMIT 100;
-- name: top_phrase
SELECT search_phrase FROM hits WHERE search_phrase IS NOT NULL ORDER BY search_phrase LIMIT 10;
-- name: top_url
SELECT url, hit_id FROM hits ORDER BY url DESC, hit_id LIMIT 1000;
-- name: top_score
SELECT hit_id, score, title FROM hits ORDER BY score DESC, hit_id LIMIT 100;

-- name: window_latest
SELECT COUNT(*), SUM(duration_ms) FROM (SELECT duration_ms, ROW_NUMBER() OVER (PARTITION BY user_id ORDER BY event_time DESC, hit_id) AS n FROM hits) w WHERE n = 1;
-- name: window_top
SELECT site_id, hit_id, score FROM hits QUALIFY RANK() OVER (PARTITION BY site_id ORDER BY score DESC) <= 3 ORDER BY site_id, hit_id LIMIT 100;
-- name: window_lag
SELECT COUNT(*) FROM (SELECT site_id, LAG(site_id) OVER (PARTITION BY user_id ORDER BY event_time, hit_id) AS earlier FROM hits) w WHERE site_id <> earlier;
-- name: window_running
SELECT MAX(total), MIN(total) FROM (SELECT SUM(duration_ms) OVER (PARTITION BY region_id ORDER BY hit_id) AS total FROM hits) w;
-- name: window_moving
SELECT MAX(mean) FROM (SELECT AVG(duration_ms) OVER (ORDER BY hit_id ROWS BETWEEN 999 PRECEDING AND CURRENT ROW) AS mean FROM hits) w;
-- name: window_share
SELECT COUNT(*) FROM (SELECT duration_ms, AVG(duration_ms) OVER (PARTITION BY site_id) AS mean FROM hits) w WHERE duration_ms > 2 * mean + 0.001;

-- name: sort_numbers
SELECT hit_id, user_id, score FROM hits ORDER BY score, hit_id LIMIT 10 OFFSET NEARLY_ALL;
-- name: sort_keys
SELECT region_id, duration_ms, hit_id FROM hits ORDER BY region_id, duration_ms DESC, hit_id LIMIT 10 OFFSET NEARLY_ALL;
-- name: sort_strings
SELECT url, hit_id FROM hits ORDER BY url, hit_id LIMIT 10 OFFSET NEARLY_ALL;
-- name: sort_read
SELECT hit_id, revenue, browser, search_phrase FROM hits WHERE revenue IS NOT NULL ORDER BY revenue DESC, hit_id;
