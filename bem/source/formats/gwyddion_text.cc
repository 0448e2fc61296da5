// Gwyddion's text exports: a matrix or an x y z list, under keys in the program's own language.
#include "base/text.h"
#include "formats/formats.h"

namespace asperity::bem {
namespace {

const std::vector<std::string> width_keys = {"Width",   "Breite", "Anchura", "Largeur", "Larghezza",
                                             "Largura", "Šířka",  "Ширина",  "幅",      "폭"};
const std::vector<std::string> height_keys = {"Height", "Höhe",   "Altura", "Hauteur", "Altezza",
                                              "Výška",  "Высота", "高さ",   "높이"};
const std::vector<std::string> value_keys = {
    "Value units",       "Werteinheiten",   "Einheiten",         "Unités",   "unità valore",
    "Unidades de valor", "Jednotky hodnot", "Единицы измерения", "値の単位", "값 단위"};
const std::vector<std::string> lateral_keys = {
    "Lateral units",    "Unités latérales",
    "Unità laterali",   "Unidades de laterais",
    "Jednotky rozměrů", "Единицы горизонтальных размеров",
    "水平単位"};

Fields fields_of(const std::vector<TextTable::Line> &header) {
  Fields fields;
  for (const auto &line : header)
    fields.add(replace_all(line.text, "\uFF1A", ":"), ':');
  return fields;
}

double stated_unit(const Fields &fields, const std::vector<std::string> &keys) {
  const std::string key = fields.one_of(keys);
  return fields.has(key) && !fields.text(key).empty() ? require_length_unit(fields.text(key), key)
                                                      : 0;
}

} // namespace

bool is_gwyddion_header(const std::vector<TextTable::Line> &header) {
  const Fields fields = fields_of(header);
  return fields.has(fields.one_of(width_keys)) || fields.has(fields.one_of(lateral_keys)) ||
         fields.has(value_keys.front());
}

std::optional<RawScan> read_gwyddion_text(TextTable &table) {
  if (!is_gwyddion_header(table.header))
    return std::nullopt;
  const Fields fields = fields_of(table.header);
  const double height_unit = stated_unit(fields, value_keys);
  RawScan scan;
  if (fields.has(fields.one_of(lateral_keys)) && !fields.has(fields.one_of(width_keys))) {
    table.header.clear(); // its last line would pass for a row of labels
    scan = read_xyz(std::move(table));
    scan.format = "Gwyddion x y z list";
    scan.lateral_unit = stated_unit(fields, lateral_keys);
  } else {
    const double width = fields.length(fields.one_of(width_keys));
    const double height = fields.length(fields.one_of(height_keys));
    scan = read_matrix(std::move(table));
    scan.format = "Gwyddion text";
    scan.set_spacing(width / scan.nx, height / scan.ny);
    scan.lateral_unit = 1;
  }
  scan.height_unit = height_unit;
  scan.row_order = RowOrder::top_first;
  return scan;
}

} // namespace asperity::bem
