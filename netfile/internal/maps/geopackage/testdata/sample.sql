-- sqlite3 sample.gpkg < sample.sql
-- Small pages give a tree of two levels and an overflow chain.
PRAGMA page_size = 512;
CREATE TABLE gpkg_spatial_ref_sys (srs_id INTEGER PRIMARY KEY, organization TEXT, organization_coordsys_id INTEGER, definition TEXT);
INSERT INTO gpkg_spatial_ref_sys VALUES (4326, 'EPSG', 4326, 'undefined');
CREATE TABLE gpkg_contents (table_name TEXT, data_type TEXT);
INSERT INTO gpkg_contents VALUES ('prices', 'attributes');
CREATE TABLE gpkg_geometry_columns (table_name TEXT, column_name TEXT, geometry_type_name TEXT, srs_id INTEGER);
INSERT INTO gpkg_geometry_columns VALUES ('the "cables"', 'geom', 'LINESTRING', 4326), ('endless', 'geom', 'POINT', 4326);
CREATE VIEW endless AS WITH RECURSIVE r(geom) AS (SELECT 1 UNION ALL SELECT geom FROM r) SELECT geom FROM r;
CREATE TABLE "the ""cables""" (
  [id] INTEGER NOT NULL, -- the key, (as a constraint says)
  geom LINESTRING, twice AS (cost * 2), `cost` NUMERIC(10, 2), note TEXT CHECK (note <> 'a,b'), PRIMARY KEY (id));
WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 40)
INSERT INTO "the ""cables""" (id, geom, cost, note)
SELECT i * 100, x'47500001E610000001020000000200000000000000000000000000000000000000000000000000F03F0000000000000000', i * 0.5,
  CASE i WHEN 40 THEN printf('%.2000c', 'x') || 'end' END FROM n;
ALTER TABLE "the ""cables""" ADD COLUMN owner TEXT DEFAULT 'it''s ours';
