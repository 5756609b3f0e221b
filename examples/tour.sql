-- A short tour. Run it from the project's root: ./slotwise -f examples/tour.sql
-- The orders are made up.

-- A file can be queried where it lies. Its columns and their types are detected.
SELECT * FROM 'examples/orders.csv' ORDER BY order_id LIMIT 3;

-- A table holds the rows in a compact form, for as long as the engine runs or in its folder.
CREATE TABLE orders AS
SELECT order_id, ordered_on, city, product, qty, CAST(price AS DECIMAL(9, 2)) AS price
FROM 'examples/orders.csv';

CREATE VIEW sales AS
SELECT city, COUNT(*) AS orders, SUM(qty * price) AS revenue
FROM orders
WHERE ordered_on >= DATE '2025-03-01'
GROUP BY city;

SELECT * FROM sales ORDER BY revenue DESC;

-- The same query's stages, with the rows that each step gave and where the time went.
EXPLAIN ANALYZE SELECT * FROM sales ORDER BY revenue DESC;
