-- Writes the table that registry.go reads, from PROJ's proj.db. The values are those of the
-- EPSG Geodetic Parameter Dataset (IOGP) and of Esri's registry, in degrees and metres.
.mode list
.separator "\t"

-- A unit's size in metres, in degrees, or as a ratio. Sexagesimal DDD.MMSSsss has none.
CREATE TEMP TABLE unit AS
SELECT auth_name || code AS id,
       CASE type WHEN 'angle' THEN conv_factor / 0.0174532925199433 ELSE conv_factor END AS size
FROM unit_of_measure;

CREATE TEMP TABLE measure AS
WITH given(owner, parameter, value, unit) AS (
    SELECT auth_name || code, param1_code, param1_value, param1_uom_auth_name || param1_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, param2_code, param2_value, param2_uom_auth_name || param2_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, param3_code, param3_value, param3_uom_auth_name || param3_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, param4_code, param4_value, param4_uom_auth_name || param4_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, param5_code, param5_value, param5_uom_auth_name || param5_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, param6_code, param6_value, param6_uom_auth_name || param6_uom_code FROM conversion_table UNION ALL
    SELECT auth_name || code, 'meridian', longitude, uom_auth_name || uom_code FROM prime_meridian
), spelled AS (SELECT *, printf('%014.10f', abs(value)) AS digits FROM given WHERE value IS NOT NULL)
SELECT owner, parameter, printf('%.12g', CASE unit
    WHEN 'EPSG9110' THEN sign(value) * (substr(digits, 1, 3) + substr(digits, 5, 2) / 60.0 + substr(digits, 7) / 3600e6)
    ELSE value * size END) AS value
FROM spelled JOIN unit ON unit.id = spelled.unit;
CREATE INDEX temp.by_owner ON measure(owner);

-- The shifts to WGS 84, or to ETRS89, which is within a metre of it, as TOWGS84 gives them.
CREATE TEMP TABLE shift AS
SELECT d.name AS datum, h.code, h.accuracy, h.target_crs_code = 4326 AS direct,
       (north_lat - south_lat) * (east_lon - west_lon + 360 * (east_lon < west_lon)) AS area,
       printf('%.9g %.9g %.9g %.9g %.9g %.9g %.9g', tx * t.size, ty * t.size, tz * t.size,
              rx * r.size * turn, ry * r.size * turn, rz * r.size * turn, scale_difference * s.size * 1e6) AS terms
FROM (SELECT *, iif(method_code = 9607, -3600, 3600) AS turn FROM helmert_transformation_table) h
JOIN geodetic_crs g ON g.auth_name = h.source_crs_auth_name AND g.code = h.source_crs_code
JOIN geodetic_datum d ON d.auth_name = g.datum_auth_name AND d.code = g.datum_code
JOIN usage u ON u.object_table_name = 'helmert_transformation' AND u.object_auth_name = h.auth_name AND u.object_code = h.code
JOIN extent e ON e.auth_name = u.extent_auth_name AND e.code = u.extent_code
JOIN unit t ON t.id = translation_uom_auth_name || translation_uom_code
LEFT JOIN unit r ON r.id = rotation_uom_auth_name || rotation_uom_code
LEFT JOIN unit s ON s.id = scale_difference_uom_auth_name || scale_difference_uom_code
WHERE h.auth_name = 'EPSG' AND NOT h.deprecated AND h.accuracy < 50
  AND h.method_code IN (9603, 9606, 9607) AND h.target_crs_code IN (4326, 4258);

-- Datums: key, name, semi-major axis, inverse flattening, prime meridian, shift, other names.
-- A datum takes the shift that covers most of it, but NAD27 that of the contiguous United States.
-- One such as "NTF (Paris)" takes that of its twin on the meridian of Greenwich.
SELECT 'D' || d.auth_name || d.code, d.name, printf('%.12g', semi_major_axis * size),
       printf('%.12g', coalesce(inv_flattening, semi_major_axis / (semi_major_axis - semi_minor_axis), 0)), m.value,
       (SELECT terms FROM shift WHERE datum IN (d.name, replace(d.name, ' (' || p.name || ')', ''))
        ORDER BY shift.code = 1173 DESC, direct DESC, area DESC, accuracy, terms NOT LIKE '0 0 0 %', shift.code DESC),
       (SELECT group_concat(alt_name, '|') FROM alias_name a
        WHERE table_name = 'geodetic_datum' AND a.auth_name = d.auth_name AND a.code = d.code)
FROM geodetic_datum d
JOIN ellipsoid e ON e.auth_name = d.ellipsoid_auth_name AND e.code = d.ellipsoid_code AND e.celestial_body_code = 'EARTH'
JOIN unit ON unit.id = e.uom_auth_name || e.uom_code
JOIN prime_meridian p ON p.auth_name = d.prime_meridian_auth_name AND p.code = d.prime_meridian_code
JOIN measure m ON m.owner = p.auth_name || p.code AND m.parameter = 'meridian'
WHERE d.auth_name IN ('EPSG', 'ESRI') ORDER BY 1;

CREATE TEMP TABLE axes AS
SELECT coordinate_system_auth_name || coordinate_system_code AS id, printf('%.15g', coalesce(size, 1)) AS size,
       min(coordinate_system_order), sum(orientation IN ('east', 'north')) = 2 AS usual
FROM axis JOIN unit ON unit.id = uom_auth_name || uom_code GROUP BY 1;

-- Systems: key, name, datum, unit, method (0 if geographic), then parameters as EPSG code=value.
SELECT g.auth_name || g.code, g.name, datum_auth_name || datum_code, size, 0
FROM geodetic_crs g JOIN axes ON axes.id = coordinate_system_auth_name || coordinate_system_code
WHERE g.auth_name IN ('EPSG', 'ESRI') AND g.type LIKE 'geographic%' ORDER BY 1;

SELECT p.auth_name || p.code, p.name, datum_auth_name || datum_code, size, iif(known, c.method_code, -1),
       (SELECT group_concat(parameter || '=' || value, ' ') FROM measure WHERE known AND owner = c.auth_name || c.code)
FROM (SELECT *, method_code IN (1024, 9801, 9802, 9804, 9805, 9807, 9808, 9822) AS known FROM conversion_table) c
JOIN projected_crs p ON c.auth_name = p.conversion_auth_name AND c.code = p.conversion_code
JOIN geodetic_crs g ON g.auth_name = p.geodetic_crs_auth_name AND g.code = p.geodetic_crs_code
JOIN axes ON axes.id = p.coordinate_system_auth_name || p.coordinate_system_code
WHERE p.auth_name IN ('EPSG', 'ESRI') AND (usual OR NOT known OR c.method_code = 9808) ORDER BY 1;

-- Systems that have only a text: key, WKT.
SELECT auth_name || code, text_definition FROM projected_crs WHERE auth_name = 'ESRI' AND text_definition IS NOT NULL ORDER BY 1;

-- Compound systems: key, the key of the horizontal part.
SELECT auth_name || code, horiz_crs_auth_name || horiz_crs_code FROM compound_crs WHERE auth_name = 'EPSG' ORDER BY 1;
